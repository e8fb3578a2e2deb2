import { Object, realm } from '../host/builtins.js';
import type { Options } from './options.js';
import type { Runtime } from '../runtime.js';
import { TIMER_NAMES } from '../host/timer-names.js';
import { originalName, polyfillGlobal } from './polyfill.js';

const descriptorOf = (name: string): PropertyDescriptor | undefined =>
  Object.getOwnPropertyDescriptor(realm, name);

const globals = realm as Record<string, unknown>;

/** An element whose id is the name of a missing function is found in its place. */
const isMissing = (name: string): boolean => typeof globals[name] !== 'function';

/**
 * Ours stands in for a fake that came first, and so takes its marks. Sinon's fake-timers 13, and so
 * Vitest 4, look for `hadOwnProperty` when they are uninstalled, and without it delete the global.
 */
function copyFakeMarks(replaced: { clock?: unknown } | undefined, ours: object): object {
  return replaced?.clock ? Object.assign((ours as () => void).bind(realm), replaced) : ours;
}

/**
 * Returns a function that makes the ten globals match the options, or with none restores them. It
 * says whether any is still ours, or a wrapper of ours.
 */
export function createGlobalsSwitch(runtime: Runtime): (options?: Options) => boolean {
  const restorers: Record<string, (() => void) | undefined> = {};

  function replace(name: (typeof TIMER_NAMES)[number], keepOriginal?: boolean): () => void {
    const old = descriptorOf(name);
    let ours: unknown;
    polyfillGlobal(name, () => (ours = copyFakeMarks(old?.value, runtime[name])), {
      keepOriginal,
    });
    // Until its first read the property is known by its getter, so that no check has to read it.
    const getter = descriptorOf(name)!.get;
    return () => {
      const current = descriptorOf(name);
      if (current?.configurable && [getter, ours].includes(current.get ?? current.value ?? 0)) {
        if (old) Object.defineProperty(realm, name, old);
        else delete globals[name];
        restorers[name] = undefined;
        if (keepOriginal) delete globals[originalName(name)];
      }
    };
  }

  return (options) => {
    for (const name of TIMER_NAMES) {
      // A global that the page has wrapped or replaced since keeps its restorer, and stays as it is.
      restorers[name]?.();
      const isPages = restorers[name] && !isMissing(name);
      if (!options || isPages) continue;
      if (options.globals !== 'missing' || isMissing(name)) {
        restorers[name] = replace(name, options.dev);
      }
    }
    return TIMER_NAMES.some((name) => restorers[name]);
  };
}
