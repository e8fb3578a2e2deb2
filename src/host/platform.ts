/* Where we run. */
import { Error, realm } from './builtins.js';

const { document, navigator, importScripts } = realm as typeof realm & { importScripts?: unknown };

const isNative = (candidate: unknown): boolean => `${candidate}`.includes('[native code]');

/** A page of a real browser, as opposed to a worker, Node or a simulated DOM. */
export const IS_REAL_PAGE = isNative(document?.createTreeWalker);

/** The build defines this in the minified scripts, which are for browsers and carry nothing for Node. */
declare const IS_SCRIPT: boolean | undefined;

export const IS_REAL_BROWSER =
  typeof IS_SCRIPT === 'boolean' || IS_REAL_PAGE || isNative(importScripts);

/** No feature shows where WebKit's timers differ, but only its errors have a `line`. */
export const IS_WEBKIT = IS_REAL_PAGE && 'line' in new Error();

/**
 * WebKit allows pop-ups and the clipboard only while it handles a gesture, and hands the gesture on
 * to a native timer of up to a second. Safari before 16.4 does not say when there is one.
 * https://github.com/WebKit/WebKit/blob/main/Source/WebCore/dom/UserGestureIndicator.h
 */
export function mayCarryGesture(delay: number): boolean {
  return IS_WEBKIT && delay <= 1000 && navigator.userActivation?.isActive !== false;
}
