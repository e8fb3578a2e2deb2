// A case's `expected` is what the standards, or failing them our own rules, ask for. Where native
// timers or ours give something else, the case says so with one of these, which names the entry
// of differences.js that explains it.

/** For native timers alone, whose result depends on the machine's timing and may be anything. */
export const VARIES = Symbol('varies');

class Choice {
  constructor(results) {
    this.results = results;
  }
}

/** The machine's timing decides among these results, and allows no other. */
export const oneOf = (...results) => new Choice(results);

export const allowedResults = (gives) => (gives instanceof Choice ? gives.results : [gives]);

export const onNative = (difference, gives, engines) => ({
  variant: 'native',
  difference,
  gives,
  engines,
});

export function onOurs(difference, gives, engines) {
  if (allowedResults(gives).includes(VARIES)) {
    throw new TypeError(
      `${difference}: VARIES would check nothing of ours. Use oneOf(...results).`,
    );
  }
  return { variant: 'ours', difference, gives, engines };
}
