// Gives the prefix to the URLs that this page's scripts build, as they are used.
// The prefix is the folder from which this file was loaded.
(() => {
  const script = document.currentScript;
  const mount = {
    prefix: new URL(".", script.src).pathname.slice(0, -1),
    basePath: script.dataset.basePath ?? "",
    exempt: JSON.parse(script.dataset.exempt ?? "[]"),
  };
  // In a relocated application inside another, the inner script comes second, and its prefix counts.
  const shared = Symbol.for("axum-mount.relocate");
  if (window[shared]) return void Object.assign(window[shared], mount);
  window[shared] = mount;

  // Which URLs move.

  const segmentsOf = (path) =>
    path.split("/").map((segment) => {
      try {
        return decodeURIComponent(segment);
      } catch {
        return segment;
      }
    });
  const isBelow = (path, folder) => {
    const segments = segmentsOf(path);
    return segmentsOf(folder).every((segment, at) => segments[at] === segment);
  };
  const isExempt = (path, start) =>
    mount.exempt.some((exempt) => (exempt ? isBelow(path, start + exempt) : path === `${start}/`));

  // A value that needs no change is returned as it is, whatever its type.
  const relocated = (value) => {
    const text = String(value).trim();
    if (!/^(\/|(https?|wss?):)/i.test(text)) return value;
    let url;
    try {
      url = new URL(text, document.baseURI);
    } catch {
      return value;
    }
    const path = url.pathname;
    if (url.host !== location.host || isBelow(path, mount.prefix)) return value;
    if (isExempt(path, mount.basePath)) return value;
    url.pathname = (isExempt(path, "") ? mount.basePath : mount.prefix) + path;
    return /^\/[^/\\]/.test(`${text} `) ? url.pathname + url.search + url.hash : url.href;
  };

  // Functions and constructors that take a URL.

  const wrap = (owner, name, change) => {
    if (typeof owner?.[name] !== "function") return;
    owner[name] = new Proxy(owner[name], {
      apply: (target, self, values) => Reflect.apply(target, self, change(values, self)),
      construct: (target, values, made) => Reflect.construct(target, change(values), made),
    });
  };
  const urlAt = (index) => (values) =>
    values.map((value, at) => (at === index ? relocated(value) : value));

  for (const name of [
    "fetch", "open", "Audio", "EventSource", "Request", "SharedWorker", "WebSocket", "Worker",
  ]) {
    wrap(window, name, urlAt(0));
  }
  wrap(XMLHttpRequest.prototype, "open", urlAt(1));
  wrap(Navigator.prototype, "sendBeacon", urlAt(0));
  wrap(History.prototype, "pushState", urlAt(2));
  wrap(History.prototype, "replaceState", urlAt(2));
  wrap(window.ServiceWorkerContainer?.prototype, "register", ([url, options]) => [
    relocated(url),
    options?.scope ? { ...options, scope: relocated(options.scope) } : options,
  ]);

  // Attributes that hold a URL.

  const ATTRIBUTES = ["action", "data", "formaction", "href", "poster", "src", "srcset", "xlink:href"];
  const attribute = (element, name, value) => {
    name = String(name).toLowerCase();
    if (!ATTRIBUTES.includes(name) || (name === "data" && element.localName !== "object")) return value;
    // In a `srcset`, a URL runs to the next space, and its descriptors run to the next comma.
    const each = (_, url, descriptors) => relocated(url) + descriptors;
    return name === "srcset" ? String(value).replace(/([^\s,]\S*)((?<=,)|[^,]*)/g, each) : relocated(value);
  };
  const attributeAt = (index) => (values, element) =>
    values.map((value, at) => (at === index ? attribute(element, values[at - 1], value) : value));
  wrap(Element.prototype, "setAttribute", attributeAt(1));
  wrap(Element.prototype, "setAttributeNS", attributeAt(2));

  for (const kind of [
    "Anchor", "Area", "Button", "Embed", "Form", "IFrame", "Image", "Input", "Link", "Media",
    "Object", "Script", "Source", "Track", "Video",
  ]) {
    const prototype = window[`HTML${kind}Element`].prototype;
    for (const name of ["action", "data", "formAction", "href", "poster", "src", "srcset"]) {
      const property = Object.getOwnPropertyDescriptor(prototype, name);
      if (!property?.set) continue;
      Object.defineProperty(prototype, name, {
        ...property,
        set(value) {
          property.set.call(this, attribute(this, name, value));
        },
      });
    }
  }

  // Markup that a script inserts, as with `innerHTML`. The server has done the page's own markup.

  const relocateMarkup = (root) => {
    for (const element of [root, ...root.querySelectorAll("*")]) {
      for (const found of element.attributes) {
        const value = attribute(element, found.name, found.value);
        if (value !== found.value) found.value = value;
      }
    }
  };

  // Imports. This import map is added after the page's own, because some browsers use only the first.

  let needsImportMap = "importMap" in script.dataset;
  const addImportMap = () => {
    if (!needsImportMap) return;
    needsImportMap = false;
    const imports = { "/": `${mount.prefix}/`, [`${mount.prefix}/`]: `${mount.prefix}/` };
    for (const exempt of mount.exempt.filter(Boolean)) {
      for (const path of [exempt, `${exempt}/`]) {
        imports[path] = imports[mount.basePath + path] = mount.basePath + path;
      }
    }
    const map = Object.assign(document.createElement("script"), { type: "importmap", nonce: script.nonce });
    map.textContent = JSON.stringify({ imports });
    document.head.append(map);
  };
  document.addEventListener("readystatechange", addImportMap);

  let isParsed = false;
  new MutationObserver((changes) => {
    const added = changes.flatMap((change) => [...change.addedNodes]);
    for (const element of added.filter((node) => node instanceof Element)) {
      if (element.matches("script[type=module], link[rel=modulepreload]")) addImportMap();
      if (isParsed) relocateMarkup(element);
    }
  }).observe(document, { childList: true, subtree: true });
  document.addEventListener("DOMContentLoaded", () => (isParsed = true));

  // An assignment to `location` cannot be wrapped, so the navigation is cancelled and made again.

  window.navigation?.addEventListener("navigate", (event) => {
    const isFromMarkup = event.userInitiated || event.sourceElement || event.formData;
    const isNew = event.navigationType === "push" || event.navigationType === "replace";
    const url = relocated(event.destination.url);
    if (isFromMarkup || !isNew || !event.cancelable || url === event.destination.url) return;
    event.preventDefault();
    setTimeout(() => location[event.navigationType === "push" ? "assign" : "replace"](url));
  });
})();
