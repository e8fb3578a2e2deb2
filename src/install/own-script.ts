/* Finds the script element that loaded us, for its `data-*` attributes. */
import { Object, report } from '../builtins.js';
import { currentDocument, readDocument } from '../host/platform.js';

const isOurs = ({ src, textContent }: HTMLScriptElement): boolean =>
  /frame-timers(?!-inspector|-scheduler)[^/]*$/.test(src) || textContent!.includes('frame-timers@');

const hasData = ({ dataset }: HTMLScriptElement): boolean => Object.keys(dataset).length > 0;

/**
 * A module has no `currentScript`. For a script that a loader evaluates there is none, or it is the
 * loader's own, or it is a bare inline copy, such as jQuery makes.
 */
export function findOwnScript(): HTMLOrSVGElement | undefined {
  const current = readDocument('currentScript') as HTMLScriptElement | null | undefined;
  // A worker has no document.
  if (current === undefined) return undefined;
  if (current !== null && (current.src || hasData(current))) return current;
  const scripts = readDocument('querySelectorAll')!.call(currentDocument(), 'script');
  const ours = [...(scripts as NodeListOf<HTMLScriptElement>)].filter(isOurs);
  const withData = ours.filter(hasData);
  if (withData.length === 1) return withData[0];
  const hasNothingToRead = ours.length > 0 && withData.length === 0;
  if (hasNothingToRead) return undefined;
  report(
    'warn',
    'frame-timers: this script was run with no document.currentScript of its own, so any data-* ' +
      'attributes were not read. Pass them to FrameTimers.install() as options.',
  );
  return undefined;
}
