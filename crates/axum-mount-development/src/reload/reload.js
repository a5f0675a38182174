// Reloads the page once a server other than the one that made it answers.
(() => {
  const { src, dataset } = document.currentScript;
  const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));
  const shown = () =>
    new Promise((resume) => document.addEventListener("visibilitychange", resume, { once: true }));

  // It is null while the server is away, or a proxy or a guard answers in its place.
  const currentServer = () =>
    fetch(src, { method: "HEAD", cache: "no-store", redirect: "manual" }).then(
      (response) => response.headers.get("x-live-reload") ?? (response.ok ? "another" : null),
      () => null,
    );

  (async () => {
    let server = dataset.server;
    for (let misses = 0; server === dataset.server || server === null; ) {
      misses = server === null ? misses + 1 : 0;
      // A server that has just gone is being rebuilt. One that stays away may have been stopped.
      await pause(misses > 0 && misses < 300 ? 100 : 500);
      if (document.hidden) await shown();
      server = await currentServer();
    }
    location.reload();
  })();
})();
