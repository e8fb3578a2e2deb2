// A case's `expected` is what the standards, or failing them our own rules, ask for. Where native
// timers or ours give something else, the case says so with one of these, which names the entry
// of differences.js that explains it.
//
// Where engines disagree and we do as each does, there is no difference to name. `expectedIn` gives
// an engine's own result, and `engines` keeps a case to those in which the result is not a race.

/** For native timers alone, whose result depends on the machine's timing and may be anything. */
export const VARIES = Symbol('varies');

export const onNative = (difference, gives, engines) => ({
  variant: 'native',
  difference,
  gives,
  engines,
});

export function onOurs(difference, gives, engines) {
  if (gives === VARIES) throw new TypeError(`${difference}: VARIES would check nothing of ours.`);
  return { variant: 'ours', difference, gives, engines };
}
