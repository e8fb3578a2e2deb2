/* Reads the stack of the call that set a timer, as three engines write it. */

export interface CallSite {
  /** The full address, line and column. */
  location: string;
  /** The function that made the call, if it has a name. */
  caller: string | undefined;
  /** Such as `poll (app.js:12:5)`. */
  text: string;
}

/** `    at poll (address:12:5)` or `    at address:12:5` */
const V8_FRAME = /^\s*at (?:async )?(?:(.*?) \()?(.*:\d+:\d+)\)?$/;
/** `poll@address:12:5` or `@address:12:5`, in Firefox and WebKit. An address may hold `@` too. */
const AT_SIGN_FRAME = /^(?:([^@:]*)@)?(.*:\d+:\d+)$/;
/** The loop's own frames lie below a callback's, and differ with the way in which it was woken. */
const OWN_BUNDLE = /\/frame-timers(\.min|-[\da-f]{8}|\/dist\/[\w/-]+)\.js[?:]/;

function shorten(location: string): string {
  const [, address = '', position = ''] = /^(.*)(:\d+:\d+)$/.exec(location) ?? [];
  const path = address.replace(/[?#].*/, '');
  return (/[^/]+\/?$/.exec(path)?.[0] ?? path) + position;
}

/** Reads one line of a stack. Unset if it has no place in a script. */
export function readFrame(line: string): CallSite | undefined {
  const [, name, location] = V8_FRAME.exec(line) ?? AT_SIGN_FRAME.exec(line) ?? [];
  if (location === undefined) return undefined;
  // Firefox writes a function without a name as `outer/<`.
  const caller = name?.replace(/[/<]+$/, '') || undefined;
  const text = caller === undefined ? shorten(location) : `${caller} (${shorten(location)})`;
  return { location, caller, text };
}

export const isPagesFrame = (site: CallSite | undefined): site is CallSite =>
  site !== undefined && !OWN_BUNDLE.test(site.location);

/** The frames of a stack that have a place in the page's code. */
export function readCallSites(stack: string): CallSite[] {
  return stack.split('\n').map(readFrame).filter(isPagesFrame);
}
