import { MutationObserver, QueryClient, QueryObserver } from '@tanstack/query-core';
import { getJson, postJson } from '../../page/json.js';
import { appWith, PERIOD } from '../../page/named-polls.js';

const client = new QueryClient();
// As React's provider does. The client then refetches on return by itself too.
client.mount();

export default appWith({
  poll: (name) =>
    new QueryObserver(client, {
      queryKey: [name],
      queryFn: ({ signal }) => getJson(new Request(`/api/${name}`, { signal })),
      refetchInterval: PERIOD,
      refetchIntervalInBackground: true,
    }).subscribe(() => {}),
  save: () => new MutationObserver(client, { mutationFn: () => postJson('/api/paused') }).mutate(),
});
