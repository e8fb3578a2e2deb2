/* Finds the script element that loaded us, for its `data-*` attributes. */
import { report } from '../builtins.js';
import { currentDocument, readDocument } from '../host/platform.js';

const isOurs = ({ src, textContent }: HTMLScriptElement): boolean =>
  /frame-timers[^/]*$/.test(src) || textContent!.includes('frame-timers.handles');

/** A module has no `currentScript`, and nor has a script that a loader evaluates. */
export function findOwnScript(): HTMLOrSVGElement | undefined {
  const current = readDocument('currentScript');
  // A worker has no document.
  if (current !== null) return current;
  const scripts = readDocument('querySelectorAll')!.call(currentDocument(), 'script');
  const ours = [...(scripts as NodeListOf<HTMLScriptElement>)].filter(isOurs);
  if (ours.length === 1) return ours[0];
  report(
    'warn',
    'frame-timers: this script was run with no document.currentScript, so any data-* attributes ' +
      'were not read. Pass them to FrameTimers.install() as options.',
  );
  return undefined;
}
