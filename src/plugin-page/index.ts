/* The plugin's part in the page, which runs before any of the app's code. */
import { Object, realm } from '../host/builtins.js';
import { getRuntime, install } from '../install/installation.js';
import { createScope } from '../install/runtime-functions.js';
import type { Options } from '../install/options.js';
import type { Runtime } from '../runtime.js';
import type { Scope } from '../timers/scopes.js';
import { createPackageView, findSetter } from './package-view.js';
import type { PackageView } from './package-view.js';
import { IN_PACKAGE } from './protocol.js';
import type { InPackage } from './protocol.js';

function createInPackage(): InPackage {
  let scopes = {} as Record<string, Scope>;
  let views = {} as Record<string, PackageView>;
  let owner: Runtime | undefined;

  return (value, name, policy, mayWrap) => {
    if (value !== realm && typeof value !== 'function') return value;
    const runtime = getRuntime();
    const setter = value === realm ? undefined : findSetter(runtime, value);
    if (value !== realm && setter === undefined) return value;

    // An install after `uninstall()` starts a new runtime.
    if (runtime !== owner) [owner, scopes, views] = [runtime, {}, {}];
    const background = policy === 'page' ? undefined : policy;
    const scope = (scopes[`${policy} ${name}`] ??= createScope({ label: name, background }));
    const view = (views[`${mayWrap} ${policy} ${name}`] ??= createPackageView(
      runtime,
      scope,
      mayWrap,
    ));
    return setter === undefined ? view.global : view.functionFor(setter, value as () => unknown);
  };
}

/** Each entry of a page calls it, and the first one counts. A worker is left alone. */
export function startPage(options: Options): void {
  if (!('document' in realm) || IN_PACKAGE in realm) return;
  install(options);
  Object.defineProperty(realm, IN_PACKAGE, { value: createInPackage() });
}
