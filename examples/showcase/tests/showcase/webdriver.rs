//! Just enough of the WebDriver protocol to use a site in Chromium.

use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::support::{Running, eventually, http, start_on_free_port};

pub(crate) struct Browser {
    session: String,
    _driver: Running,
}

impl Browser {
    pub(crate) fn start() -> Self {
        let (driver, url) = start_on_free_port(|port| {
            let mut command = Command::new("chromedriver");
            command.arg(format!("--port={port}")).stdout(Stdio::null());
            command
        });
        let mut flags = vec![
            "--headless",
            "--disable-gpu",
            "--disable-background-networking",
            "--disable-component-update",
            "--no-proxy-server",
        ];
        // Chromium will not start as root with its sandbox on.
        if Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n") {
            flags.push("--no-sandbox");
        }
        let wanted = json!({ "goog:chromeOptions": { "args": flags }, "goog:loggingPrefs": { "browser": "ALL" } });
        let created =
            post(&format!("{url}/session"), json!({ "capabilities": { "alwaysMatch": wanted } }))
                .unwrap();
        Self {
            session: format!("{url}/session/{}", created["sessionId"].as_str().unwrap()),
            _driver: driver,
        }
    }

    pub(crate) fn visit(&self, url: &str) {
        self.call("url", json!({ "url": url })).unwrap();
    }

    pub(crate) fn fill(&self, selector: &str, text: &str) {
        self.call(&format!("element/{}/value", self.find(selector)), json!({ "text": text }))
            .unwrap();
    }

    /// Pages' own scripts stop running, and the tests' go on.
    pub(crate) fn turn_scripts_off(&self) {
        let command = "Emulation.setScriptExecutionDisabled";
        self.call("goog/cdp/execute", json!({ "cmd": command, "params": { "value": true } }))
            .unwrap();
    }

    pub(crate) fn click(&self, selector: &str) {
        self.call(&format!("element/{}/click", self.find(selector)), json!({})).unwrap();
    }

    /// Clicks, and waits for the page that this leads to.
    pub(crate) fn follow(&self, selector: &str) {
        self.eval("window.left = true");
        self.click(selector);
        self.wait_until("!window.left && document.readyState == 'complete'");
    }

    /// The page may be replaced meanwhile, which fails a call that is under way.
    pub(crate) fn wait_until(&self, condition: &str) {
        let script = json!({ "script": format!("return {condition}"), "args": [] });
        eventually(condition, || {
            self.call("execute/sync", script.clone()).ok().filter(|done| done == true)
        });
    }

    pub(crate) fn eval(&self, expression: &str) -> Value {
        self.call("execute/sync", json!({ "script": format!("return {expression}"), "args": [] }))
            .unwrap()
    }

    /// The text of the first match, or null.
    pub(crate) fn text(&self, selector: &str) -> Value {
        self.eval(&format!("document.querySelector({selector:?})?.textContent"))
    }

    /// The failed requests and script errors since the last call.
    pub(crate) fn failures(&self) -> Vec<Value> {
        let log = self.call("se/log", json!({ "type": "browser" })).unwrap();
        log.as_array().unwrap().iter().filter(|entry| entry["level"] == "SEVERE").cloned().collect()
    }

    fn find(&self, selector: &str) -> String {
        let element =
            self.call("element", json!({ "using": "css selector", "value": selector })).unwrap();
        element.as_object().unwrap().values().next().unwrap().as_str().unwrap().into()
    }

    fn call(&self, command: &str, body: Value) -> Result<Value, Value> {
        post(&format!("{}/{command}", self.session), body)
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        let _ = http().delete(&self.session).call();
    }
}

fn post(url: &str, body: Value) -> Result<Value, Value> {
    let mut reply =
        http().post(url).content_type("application/json").send(body.to_string()).unwrap();
    let value =
        serde_json::from_reader::<_, Value>(reply.body_mut().as_reader()).unwrap()["value"].take();
    if reply.status().is_success() { Ok(value) } else { Err(value) }
}
