// Reloads the page when the server's id differs from the id of the server that rendered the page.
(() => {
  const { src, dataset } = document.currentScript;
  const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));
  const shown = () =>
    new Promise((resume) => document.addEventListener("visibilitychange", resume, { once: true }));

  // The server's id. It is null while the server is down, or if a proxy or a guard rejects the request.
  const currentServer = () =>
    fetch(src, { method: "HEAD", cache: "no-store", redirect: "manual" }).then(
      (response) => response.headers.get("x-live-reload") ?? (response.ok ? "another" : null),
      () => null,
    );

  (async () => {
    let server = dataset.server;
    for (let misses = 0; server === dataset.server || server === null; ) {
      misses = server === null ? misses + 1 : 0;
      // Poll faster just after the server goes down, as it is probably being rebuilt. Slow down if it
      // stays down.
      await pause(misses > 0 && misses < 300 ? 100 : 500);
      if (document.hidden) await shown();
      server = await currentServer();
    }
    location.reload();
  })();
})();
