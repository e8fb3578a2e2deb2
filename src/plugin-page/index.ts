/* The plugin's part in the page, which runs before any of the app's code. */
import { Map, Object, realm, Set } from '../host/builtins.js';
import { getRuntime, install } from '../install/installation.js';
import type { Options } from '../install/options.js';
import { createPackageView, findSetter } from './package-view.js';
import type { PackageView } from './package-view.js';
import { IN_PACKAGE } from './protocol.js';
import type { InPackage } from './protocol.js';
import type { ScopeState, Traits } from '../timers/timer.js';

function createInPackage(): InPackage {
  const views = new Map<string, PackageView>();

  return (value, name, policy, mayWrap) => {
    if (value !== realm && typeof value !== 'function') return value;
    const runtime = getRuntime();
    const setter = value === realm ? undefined : findSetter(runtime, value);
    if (value !== realm && setter === undefined) return value;

    const key = `${mayWrap} ${policy} ${name}`;
    if (!views.has(key)) {
      const scope: ScopeState = { label: name, status: 'running', timers: new Set() };
      const traits: Traits = {
        label: name,
        background: policy === 'page' ? undefined : policy,
        scope,
      };
      views.set(key, createPackageView(runtime, traits, mayWrap));
    }
    const view = views.get(key)!;
    return setter === undefined ? view.global : view.functionFor(setter, value as () => unknown);
  };
}

/** Each entry of a page calls it, and the first one counts. A worker is left alone. */
export function startPage(options: Options): void {
  if (!('document' in realm) || IN_PACKAGE in realm) return;
  install(options);
  Object.defineProperty(realm, IN_PACKAGE, { value: createInPackage() });
}
