/*
 * The parts of the browser that we use, taken at load and checked. A page may have declared an
 * `Animation` or a `Worker` of its own by then. Such a part is `undefined` here.
 */
import { Object, realm } from '../builtins.js';

type Platform = typeof globalThis;

/** Finds a property as the platform defines it, past any element that has taken its name. */
function findPastElements(
  target: Document | undefined,
  name: string,
): PropertyDescriptor | undefined {
  for (let owner = target; owner;) {
    owner = Object.getPrototypeOf(owner);
    const property = owner && Object.getOwnPropertyDescriptor(owner, name);
    if (property) return property;
  }
  return undefined;
}

function readPastElements(target: Document | undefined, name: string): unknown {
  const property = findPastElements(target, name);
  return property?.get ? property.get.call(target) : property?.value;
}

/** A worker has none, though its script may use the name. A window inherits its elements' ids. */
const givenDocument =
  typeof Object.getPrototypeOf(realm).importScripts === 'function'
    ? undefined
    : (realm.document as Document | undefined);

/** A micro-frontend's sandbox, such as qiankun's, gives us proxies, which native functions refuse. */
function findRealDocument(): Document | undefined {
  try {
    readPastElements(givenDocument, 'nodeType');
    return givenDocument;
  } catch {
    return givenDocument!.documentElement.ownerDocument;
  }
}

export const document = findRealDocument();

/** A new window or frame keeps its global object when its first, blank document is replaced. */
export const currentDocument = (): Document =>
  document === givenDocument ? realm.document : document!;

export function readDocument<Name extends keyof Document>(name: Name): Document[Name] | undefined {
  return readPastElements(document && currentDocument(), name) as Document[Name] | undefined;
}

/** A page or a worker of a real browser, as opposed to Node or a simulated DOM. */
export function isRealBrowser(): boolean {
  return isNative(document ? readDocument('createTreeWalker') : inherited.importScripts);
}

/** The global object, past any sandbox. */
export const window = (document && isRealBrowser() && readDocument('defaultView')) || realm;

/** What the global object inherits, which is out of reach of a page's declarations. */
export const inherited = Object.getPrototypeOf(window);

/** `member` is one that the genuine class has. */
function takeClass<Name extends keyof Platform>(
  name: Name,
  member: string,
): Platform[Name] | undefined {
  // Node loads a class at the first read of its name, and we need none there.
  const candidate = 'addEventListener' in inherited ? realm[name] : undefined;
  return member in Object(candidate?.prototype) ? candidate : undefined;
}

export const Animation = takeClass('Animation', 'onfinish');
export const Blob = takeClass('Blob', 'arrayBuffer');
export const Event = takeClass('Event', 'timeStamp');
export const MessageChannel = takeClass('MessageChannel', 'port1');
export const MutationObserver = takeClass('MutationObserver', 'takeRecords');
export const URL = takeClass('URL', 'searchParams');
export const Worker = takeClass('Worker', 'terminate');

export const WeakRef = takeClass('WeakRef', 'deref');
export const WeakMap = isNative(realm.WeakMap) ? realm.WeakMap : undefined;
export const Proxy = isNative(realm.Proxy?.revocable) ? realm.Proxy : undefined;
export const construct = isNative(realm.Reflect?.construct) ? realm.Reflect.construct : undefined;

/** zone.js folds all of a target's listeners into one, and keeps the native method by this name. */
function takeListenerMethod(name: string): EventTarget['addEventListener'] {
  return inherited[`__zone_symbol__${name}`] ?? inherited[name];
}

export const addEventListener = takeListenerMethod('addEventListener');
export const removeEventListener = takeListenerMethod('removeEventListener');

const readEvent = Object.getOwnPropertyDescriptor(window, 'event')?.get;

/** The event that is being dispatched, unless the page took the name `event` before we loaded. */
export const currentEvent = (): Event | undefined => readEvent?.call(window);

export const navigator = realm.navigator as Navigator | undefined;

export function isNative(candidate: unknown): boolean {
  return typeof candidate === 'function' && `${candidate}`.includes('[native code]');
}

/** A global's value, if it is a plain one. To read a lazy one would start the page's runtime. */
export function ownValue(name: string): unknown {
  return Object.getOwnPropertyDescriptor(realm, name)?.value;
}
