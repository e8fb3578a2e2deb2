import { createElement, useEffect } from 'react';
import { cacheExchange, Client, fetchExchange, Provider, useQuery } from 'urql';
import { appWith, PERIOD } from '../../page/named-polls.js';
import { render } from '../../page/render.js';

const client = new Client({ url: '/graphql', exchanges: [cacheExchange, fetchExchange] });

/** urql has no poll of its own. */
function Count({ name }) {
  const [{ data, fetching }, refetch] = useQuery({ query: `query ${name} { ${name}: count }` });
  useEffect(() => {
    if (fetching) return undefined;
    const timeout = setTimeout(() => refetch({ requestPolicy: 'network-only' }), PERIOD);
    return () => clearTimeout(timeout);
  }, [fetching, refetch]);
  return data?.[name];
}

export default appWith({
  poll: (name) => render(Provider, { value: client, children: createElement(Count, { name }) }),
  save: () => client.mutation('mutation save { save: count }').toPromise(),
});
