/* A small app. Each runner loads the libraries in its own way, and hands them in. */
module.exports = function createApp({ React, lodash, query, frameTimers }) {
  const { createElement: h, useEffect, useMemo, useState } = React;
  const { sleep } = frameTimers.getRuntime();

  function Results({ text }) {
    const queryFn = () => sleep(100).then(() => `Results for ${text}`);
    const { data = 'Loading' } = query.useQuery({ queryKey: [text], queryFn, gcTime: 0 });
    return h('p', null, data);
  }

  function Search() {
    const [client] = useState(() => new query.QueryClient());
    const [text, setText] = useState('');
    const search = useMemo(() => lodash.debounce(setText, 300), []);
    useEffect(() => search.cancel, [search]);
    return h(
      query.QueryClientProvider,
      { client },
      h('input', { onChange: (event) => search(event.target.value) }),
      text === '' ? h('p', null, 'Type to search') : h(Results, { text }),
    );
  }

  return { Search, sleep };
};
