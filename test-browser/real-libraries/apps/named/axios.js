import axios from 'axios';
import { appWith, PERIOD } from '../../page/named-polls.js';
import { sleep } from '../../page/promises.js';

export default appWith({
  async poll(name) {
    for (;;) {
      await axios.get(`/api/${name}`);
      await sleep(PERIOD);
    }
  },
  save: () => axios.post('/api/paused', {}),
});
