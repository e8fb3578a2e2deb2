import { ApolloClient, gql, InMemoryCache } from '@apollo/client';
import { PERIOD } from './named-polls.js';

export const createClient = (link) => new ApolloClient({ link, cache: new InMemoryCache() });

export function pollWith(client, name) {
  const query = gql(`query ${name} { ${name}: count }`);
  client.watchQuery({ query, pollInterval: PERIOD }).subscribe(() => {});
}

export const saveWith = (client) =>
  client.mutate({ mutation: gql('mutation save { save: count }') });
