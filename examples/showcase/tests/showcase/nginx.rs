//! A proxy that serves a site at `/sub`, and nothing outside it.

use std::process::Command;

use tempfile::TempDir;

use crate::support::{Running, start_on_free_port};

pub(crate) struct Nginx {
    /// The site's public address, with its path.
    pub(crate) url: String,
    _process: Running,
    _folder: TempDir,
}

impl Nginx {
    pub(crate) fn in_front_of(upstream: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let (process, proxy) = start_on_free_port(|port| {
            let scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
                .map(|kind| format!("{kind}_temp_path {kind};"))
                .concat();
            let config = format!(
                "daemon off; master_process off; pid nginx.pid; events {{}}
                 http {{ access_log off; {scratch} server {{
                     listen 127.0.0.1:{port};
                     location /sub/ {{ proxy_pass {upstream}/; proxy_set_header Host $http_host; }}
                     location / {{ return 404; }}
                 }} }}"
            );
            std::fs::write(folder.path().join("nginx.conf"), config).unwrap();
            let mut command = Command::new("nginx");
            command.args(["-e", "stderr", "-c", "nginx.conf", "-p"]).arg(folder.path());
            command
        });
        Self { url: format!("{proxy}/sub"), _process: process, _folder: folder }
    }
}
