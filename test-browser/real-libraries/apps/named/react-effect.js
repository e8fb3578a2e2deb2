import { useEffect, useState } from 'react';
import { getJson, postJson } from '../../page/json.js';
import { appWith, PERIOD } from '../../page/named-polls.js';
import { render } from '../../page/render.js';

/** Each answer renders it, and the effect then sets the next timeout. */
function Count({ url }) {
  const [answer, setAnswer] = useState();
  useEffect(() => {
    const timeout = setTimeout(async () => setAnswer(await getJson(url)), answer ? PERIOD : 0);
    return () => clearTimeout(timeout);
  }, [url, answer]);
  return answer?.count;
}

export default appWith({
  poll: (name) => render(Count, { url: `/api/${name}` }),
  save: () => postJson('/api/paused'),
});
