import { createElement, useEffect } from 'react';
import { cacheExchange, Client, fetchExchange, Provider, useQuery } from 'urql';
import { appWith, PERIOD } from '../../page/named-polls.js';
import { render } from '../../page/render.js';

const FRESH = { requestPolicy: 'network-only' };
const client = new Client({ url: '/graphql', exchanges: [cacheExchange, fetchExchange] });

const queryOf = (name) => `query ${name} { ${name}: count }`;

function pollOutsideReact(name) {
  const refetch = () => client.query(queryOf(name), {}, FRESH).toPromise();
  refetch();
  setInterval(refetch, PERIOD);
}

/** urql has no poll of its own. */
function Count({ name }) {
  const [{ data, fetching }, refetch] = useQuery({ query: queryOf(name) });
  useEffect(() => {
    if (fetching) return undefined;
    const timeout = setTimeout(() => refetch(FRESH), PERIOD);
    return () => clearTimeout(timeout);
  }, [fetching, refetch]);
  return data?.[name];
}

export default appWith({
  // React would make the requests of two such hooks in one task, which belongs to only one run.
  poll(name) {
    if (name !== self.config.inHook) pollOutsideReact(name);
    else render(Provider, { value: client, children: createElement(Count, { name }) });
  },
  save: () => client.mutation('mutation save { save: count }').toPromise(),
});
