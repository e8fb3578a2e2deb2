import { Object, realm } from './host/builtins.js';
import * as FrameTimers from './index.js';
import { readAttributes } from './install/attributes.js';

/** A module has no `currentScript`. Under a script loader it is the loader's own, or a bare copy. */
function findOwnScript({ currentScript }: Document): HTMLScriptElement | null {
  // Any other element that is named so would be found in its place.
  const current =
    currentScript?.localName === 'script' ? (currentScript as HTMLScriptElement) : null;
  return current?.src
    ? current
    : (realm.document.querySelector('script[src*="frame-timers.min"]') ?? current);
}

Object.assign(realm, { FrameTimers });
FrameTimers.install(
  realm.document?.nodeType ? readAttributes(findOwnScript(realm.document)?.dataset) : {},
);
