const domNode = document.getElementById("viewer");

const viewer = SwaggerUIBundle({
  domNode,
  url: domNode.dataset.document,
  deepLinking: true,
  validatorUrl: null,
  oauth2RedirectUrl: new URL("oauth2-redirect.html", document.currentScript.src).href,
  // A version in a media type has to be asked for even where the response is not JSON.
  requestInterceptor(request) {
    const types = request.loadSpec ? undefined : viewer.specSelectors.specJson().get("x-accept");
    if (types) {
      const chosen = request.headers.accept ?? request.headers.Accept;
      delete request.headers.Accept;
      request.headers.accept = [...new Set([...types, chosen ?? "*/*"])].join(", ");
    }
    return request;
  },
});
