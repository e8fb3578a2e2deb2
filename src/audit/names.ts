/* A random id must not make two runs differ. Those that no rule has found show when runs are compared. */
import { callsByName, nameOf } from './measure.js';
import type { Run } from './run.js';

const WORD = /([\p{L}\d]+|\*)/u;

/** Such as `inbox`, `getStatus` or `GET`, where `x7k2`, `qzrtwp` and `aQzR` are not. */
function isPlain(word: string): boolean {
  const isSpelt = /^(\p{Lu}+|\p{Lu}?\P{Lu}+(\p{Lu}\P{Lu}{2,})*)$/u.test(word);
  return isSpelt && !/\d|[b-df-hj-np-tv-xz]{5}|q[^u]./i.test(word);
}

/** What two names have in common, with `*` for each id. Unset if they differ in anything else. */
export function commonName(one: string, other: string): string | undefined {
  const [words, others] = [one.split(WORD), other.split(WORD)];
  if (words.length !== others.length) return undefined;
  const common = words.map((word, index) => {
    const pair = [word, others[index]!];
    if (pair[0] === pair[1]) return word;
    // The odd places hold words, and the even ones what stands between them.
    return index % 2 === 1 && (pair.includes('*') || !pair.every(isPlain)) ? '*' : undefined;
  });
  return common.includes(undefined) ? undefined : common.join('');
}

/** For the names that only one of two runs has, and that differ only by ids, their common name. */
export function matchNames(one: Set<string>, other: Set<string>): Map<string, string> {
  const unmatched = new Set([...other].filter((name) => !one.has(name)));
  const matches = new Map<string, string>();
  for (const name of [...one].filter((name) => !other.has(name))) {
    const match = [...unmatched].find((candidate) => commonName(name, candidate) !== undefined);
    if (match === undefined) continue;
    unmatched.delete(match);
    for (const each of [name, match]) matches.set(each, commonName(name, match)!);
  }
  return matches;
}

/** Gives both runs' requests the same patterns. A run that needs no change is returned as it is. */
export function alignRuns(...runs: [Run, Run]): [Run, Run] {
  // A request that is made once is no poll, and there may be thousands.
  const namesOf = (run: Run): Set<string> =>
    new Set([...callsByName(run)].flatMap(([name, calls]) => (calls.length > 1 ? name : [])));
  const matches = matchNames(namesOf(runs[0]), namesOf(runs[1]));
  return runs.map((run) => {
    const calls = run.calls.map((call) => {
      const pattern = matches.get(nameOf(call))?.replace(/^\S+ /, '') ?? call.pattern;
      return pattern === call.pattern ? call : { ...call, pattern };
    });
    return calls.every((call, index) => call === run.calls[index]) ? run : { ...run, calls };
  }) as [Run, Run];
}
