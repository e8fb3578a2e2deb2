import { Object, realm, Reflect } from './host/builtins.js';
import * as FrameTimers from './index.js';
import { readAttributes } from './install/attributes.js';

/** A module has no `currentScript`. Under a script loader it is the loader's own, or a bare copy. */
function findOwnScript(): HTMLScriptElement | null {
  // A micro-frontend's sandbox gives a proxy for the document, which native getters refuse.
  const document = realm.document.documentElement?.ownerDocument ?? realm.document;
  // Not by a plain read, which would give any element that is named so.
  const current: HTMLScriptElement | null = Reflect.get(
    Object.getPrototypeOf(document),
    'currentScript',
    document,
  );
  return current?.src
    ? current
    : (document.querySelector('script[src*="frame-timers.min"]') ?? current);
}

Object.assign(realm, { FrameTimers });
FrameTimers.install(
  readAttributes(realm.document?.nodeType ? findOwnScript()?.dataset : undefined),
);
