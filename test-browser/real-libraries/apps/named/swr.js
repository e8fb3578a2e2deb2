import useSWR, { mutate } from 'swr';
import { getJson, postJson } from '../../page/json.js';
import { appWith, PERIOD } from '../../page/named-polls.js';
import { render } from '../../page/render.js';

function Count({ url }) {
  return useSWR(url, getJson, { refreshInterval: PERIOD, refreshWhenHidden: true }).data?.count;
}

export default appWith({
  poll: (name) => render(Count, { url: `/api/${name}` }),
  save: () => mutate('/api/paused', postJson('/api/paused'), { revalidate: false }),
});
