import { postJson } from '../../page/json.js';
import { appWith, PERIOD } from '../../page/named-polls.js';

let id = 0;
const call = (method) => postJson('/rpc', { jsonrpc: '2.0', id: ++id, method });

export default appWith({
  poll(name) {
    call(name);
    setInterval(call, PERIOD, name);
  },
  save: () => call('save'),
});
