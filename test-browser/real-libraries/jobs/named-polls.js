/* Polls that are named in `requests` must sleep, and nothing beside them may. */
import { servePollApi } from '../support/poll-api.js';
import { acceptSockets, dropWhenSilent } from '../support/sockets.js';
import { END, IS_SHORTENED, LATE, THROTTLED } from '../support/timeline.js';
import { allOf, keptComing } from '../support/verdicts.js';

const PERIOD_MS = 2500;
const POLLS = ['paused', 'dozing', 'other'];

/** A request of the visible page may reach the server just after the news that it is hidden. */
const IN_FLIGHT = 0.25;

const countOf = (server, event, from, to) =>
  server.times(event).filter((at) => at > from && at <= to).length;

function sleptAfterTwoRuns(server) {
  const count = countOf(server, 'paused', IN_FLIGHT, END);
  return { works: count <= 2, detail: `${count} under pause` };
}

function ranOnceAMinute(server) {
  if (IS_SHORTENED) return { works: true, detail: 'doze not judged' };
  const count = countOf(server, 'dozing', THROTTLED, END);
  const minutes = (END - THROTTLED) / 60;
  return { works: Math.abs(count - minutes) <= 1, detail: `${count} in ${minutes} min of doze` };
}

/** The page tells when it has been back for one second, and for six: two periods and a bit. */
function resumed(server, name) {
  const [shownAt] = server.times('showing');
  const [atOnce, inAll] = ['back for 1 s', 'back for 6 s'].map((event) =>
    countOf(server, name, shownAt, server.times(event)[0]),
  );
  // One that dozes may have had its run of the minute just before, and is then not yet due.
  const isOverdue = countOf(server, name, shownAt - PERIOD_MS / 1000, shownAt) === 0;
  return {
    works: (isOverdue ? atOnce === 1 : atOnce <= 1) && (inAll === 2 || inAll === 3),
    detail: `${name} back with ${atOnce}+${inAll - atOnce}`,
  };
}

function namedPoll(name, prefix, { app = name, config, latencyOf } = {}) {
  function serve(server) {
    servePollApi(server, latencyOf);
    acceptSockets(server, (socket) => dropWhenSilent(server, socket, 90));
    server.route('polling', async (_, response) => {
      await Promise.all(POLLS.map(server.first));
      response.end();
    });
    const delayOf = (event) => (server.times(event)[0] ?? Infinity) - LATE;

    function judge() {
      const delays = { save: delayOf('save'), wait: delayOf('waited') };
      const counts = {
        'other polls': countOf(server, 'other', THROTTLED, END),
        pings: countOf(server, 'heard', THROTTLED, END),
      };
      const hasNeighbours = Object.values(delays).every(isFinite) && counts['other polls'] > 0;
      const verdicts = [sleptAfterTwoRuns(server), ranOnceAMinute(server)];
      if (!hasNeighbours) verdicts.push({ works: false, detail: 'no save, wait or other poll' });
      return { ...allOf(verdicts), counts, delays };
    }

    function judgeReturn() {
      const stayedAsleep = countOf(server, 'paused', END, server.times('showing')[0]) === 0;
      const verdicts = (IS_SHORTENED ? ['paused'] : ['paused', 'dozing']).map((name) =>
        resumed(server, name),
      );
      if (!stayedAsleep) verdicts.push({ works: false, detail: 'awake before the return' });
      return allOf(verdicts);
    }

    return { config: { periodMs: PERIOD_MS, ...config }, judge, judgeReturn };
  }
  const requests = `${prefix}paused pause, ${prefix}dozing doze`;
  return { name: `named-${name}`, app: `named/${app}`, requests, serve, mustWork: true };
}

const moreThanPolls = {
  name: 'named-more-than-polls',
  app: 'named/more-than-polls',
  requests: '/api/ticker pause, /api/saver pause',
  mustWork: true,
  serve(server) {
    servePollApi(server);
    const reasons = { ticker: 'polls on some runs', saver: 'write' };

    function judge() {
      const names = Object.keys(reasons);
      const counts = names.map((name) => [`${name} polls`, countOf(server, name, 0, END)]);
      const works = counts.every(([, count]) => count > 2);
      return { works, detail: works ? 'awake' : 'asleep', counts: Object.fromEntries(counts) };
    }

    function judgeReturn() {
      const sources = server.all('report')[0]?.value ?? [];
      return allOf(
        Object.entries(reasons).map(([name, reason]) => {
          const given = sources.find((source) => source.name === name)?.awakeBecause;
          return { works: given === reason, detail: `${name}: ${given ?? 'no reason'}` };
        }),
      );
    }

    return { judge, judgeReturn };
  },
};

const heartbeat = {
  name: 'named-heartbeat',
  app: 'post-heartbeat',
  requests: '/beat throttle',
  mustWork: true,
  serve(server) {
    server.route('beat', (_, response) => {
      server.note('beat');
      response.end();
    });
    return { judge: () => ({ ...keptComing(15, server.times('beat')), hasHeartbeat: true }) };
  },
};

export const namedPolls = [
  namedPoll('tanstack-query', '/api/'),
  namedPoll('swr', '/api/'),
  namedPoll('rtk-query', '/api/'),
  namedPoll('apollo', '/graphql#'),
  namedPoll('apollo-batch', '/graphql#'),
  namedPoll('urql-hook-paused', '/graphql#', { app: 'urql', config: { inHook: 'paused' } }),
  namedPoll('urql-hook-dozing', '/graphql#', { app: 'urql', config: { inHook: 'dozing' } }),
  namedPoll('htmx-2', '/api/'),
  namedPoll('htmx-4', '/api/'),
  namedPoll('rxjs', '/api/'),
  namedPoll('axios', '/api/'),
  namedPoll('jquery', '/api/'),
  // Answers that arrive together may be rendered in one task, which belongs to only one run.
  namedPoll('react-effect', '/api/', {
    latencyOf: (url) => 300 * POLLS.findIndex((name) => url.endsWith(name)),
  }),
  namedPoll('jitter', '/api/'),
  namedPoll('json-rpc', '/rpc#'),
  namedPoll('angular-fetch', '/api/'),
  namedPoll('angular-xhr', '/api/'),
  moreThanPolls,
  heartbeat,
];
