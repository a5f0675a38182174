const domNode = document.getElementById("viewer");

const viewer = SwaggerUIBundle({
  domNode,
  url: domNode.dataset.document,
  deepLinking: true,
  validatorUrl: null,
  oauth2RedirectUrl: new URL("oauth2-redirect.html", document.currentScript.src).href,
  // A version that is chosen by media type must be in `Accept`, even if the response is not JSON.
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
