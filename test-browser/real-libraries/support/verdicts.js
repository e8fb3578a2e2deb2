/* Each of these returns `{ works, detail }`, from the times at which a server saw things happen. */
import { END } from './timeline.js';

const format = (seconds) => `${seconds.toFixed(1)} s`;

/** The first of `times` came within `limit` of `due`, and not before it. */
export function cameWithin(limit, due, [at]) {
  if (at === undefined) return { works: false, detail: 'never' };
  // The page and the server see the moment of hiding a little apart.
  return { works: at > due - 2 && at - due <= limit, detail: `after ${format(at - due)}` };
}

/** From start to end, nothing was longer than `limit` in coming. */
export function keptComing(limit, times) {
  const edges = [0, ...times.filter((at) => at < END), END];
  const gap = Math.max(...edges.slice(1).map((at, index) => at - edges[index]));
  return { works: gap <= limit, detail: `gaps to ${format(gap)}` };
}

/** Each report of `asked` got one of `answered`, with the same value, within `limit`. */
export function eachAnswered(limit, asked, answered) {
  const delays = asked
    .filter(({ at }) => at < END - limit)
    .map(({ value, at }) => (answered.find((answer) => answer.value === value)?.at ?? END) - at);
  if (delays.length === 0) return { works: false, detail: 'never asked' };
  const longest = Math.max(...delays);
  return { works: longest <= limit, detail: `delays to ${format(longest)}` };
}

/** A failure if there are any `times` before `end`, and otherwise `verdict`. */
export function unless(what, [at], verdict, end = END) {
  return at < end ? { works: false, detail: `${what} at ${format(at)}` } : verdict;
}

export const allOf = (verdicts) => ({
  works: verdicts.every(({ works }) => works),
  detail: verdicts.map(({ detail }) => detail).join(', '),
});
