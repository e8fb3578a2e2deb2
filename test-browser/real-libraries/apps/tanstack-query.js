import { QueryClient, QueryObserver } from '@tanstack/query-core';
import { tell } from '../page/server.js';

export default function () {
  new QueryObserver(new QueryClient(), {
    queryKey: ['status'],
    queryFn: async () => (await tell('query')).status,
    refetchInterval: 5000,
    refetchIntervalInBackground: true,
  }).subscribe(() => {});
}
