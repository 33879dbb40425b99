/* global document, location, window */
const { GraphiQL, React, ReactDOM } = window;

const API = location.pathname.replace(/\/graphiql\/?$/i, '');
const EXAMPLE = `{
  project {
    project_id
    name
  }
}
`;

const form = document.querySelector('form');
const status = form.querySelector('output');

/** The token lives only in this function, and so ends with the page. */
function fetcherWith(token) {
  return async (request) => {
    if (!token && request.operationName === 'IntrospectionQuery')
      return (await fetch(`${API}/getschema`)).json();
    const response = await fetch(`${API}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...(token && { 'x-auth-token': token }) },
      body: JSON.stringify(request),
    });
    if (token) status.value = response.status === 401 ? 'The token is refused.' : 'Signed in.';
    return response.json();
  };
}

function start() {
  const root = ReactDOM.createRoot(document.querySelector('main'));
  const show = (token) => {
    status.value = token ? 'Loading your schema…' : 'Queries need a token.';
    // A new fetcher makes GraphiQL load the schema again.
    root.render(
      React.createElement(GraphiQL, {
        fetcher: fetcherWith(token),
        defaultQuery: EXAMPLE,
        isHeadersEditorEnabled: false,
        // Queries can name participants, so their history ends with the tab.
        storage: sessionStorage,
      }),
    );
  };
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    show(form.elements.token.value.replace(/^\s*bearer\s|["\s]/gi, ''));
  });
  show('');
}

if (GraphiQL) start();
else status.value = 'This installation was built without the files of GraphiQL.';
