// Submits the search form on each input, and replaces the results without reloading the page.
const form = document.querySelector("form");
let latest;

form.addEventListener("input", async () => {
  const url = (latest = `?${new URLSearchParams(new FormData(form))}`);
  const html = await (await fetch(url)).text();
  const results = new DOMParser().parseFromString(html, "text/html").getElementById("results");
  if (results && url === latest) {
    document.getElementById("results").replaceWith(results);
    history.replaceState(null, "", url);
  }
});
