import { getJson, postJson } from '../../page/json.js';
import { appWith, PERIOD } from '../../page/named-polls.js';
import { sleep } from '../../page/promises.js';

export default appWith({
  async poll(name) {
    for (;;) {
      await getJson(`/api/${name}`);
      await sleep(PERIOD * (1 + Math.random() / 5));
    }
  },
  save: () => postJson('/api/paused'),
});
