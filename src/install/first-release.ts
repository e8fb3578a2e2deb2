/* Scopes and `keepAwake` on a page whose runtime is that of version 0.1, which has neither. */
import { startKeepingAwake } from '../background/keep-awake.js';
import { Object, realm } from '../builtins.js';
import type { Host } from '../host/host.js';
import { defaultSettings } from '../options.js';
import { createCore } from '../runtime.js';
import type { Runtime, RuntimeHooks } from '../runtime.js';
import type { BackgroundPolicy } from '../settings.js';
import { createTimerFunctions } from '../timers/functions.js';
import { openScope } from '../timers/scopes.js';
import { TIMER_NAMES } from '../timer-names.js';
import { hostOf } from './installation.js';
import type { Installation } from './installation.js';

type Hooks = Pick<RuntimeHooks, 'takesAllPolicies' | 'keepAwake' | 'createScope'>;

const CANCEL_NAMES = /* @__PURE__ */ TIMER_NAMES.filter((name) => name[0] === 'c');

/** That version shows its page's policy only on a pending timer. */
function readPolicy(runtime: Runtime): BackgroundPolicy {
  const probe = runtime.setTimeout(() => {}, 1000);
  const { policy } = runtime.pending().find(({ handle }) => handle === probe)!;
  runtime.clearTimeout(probe);
  return policy;
}

/** Scopes get a loop of ours beside the page's, and `keepAwake` raises the policy of both. */
export function createFirstReleaseHooks(installation: Installation): Hooks {
  const runtime = installation.getRuntime();
  const cancelNative: Host['cancelNative'] = (name, handle) => runtime[name](handle as number);
  const settings = defaultSettings();
  const slot = { core: createCore({ ...hostOf(installation), cancelNative }, settings, []) };
  const { page, applySettings } = slot.core.background;
  let isRaised = false;

  // Ours pass every handle that they do not hold on to the page's runtime.
  const functions = createTimerFunctions(slot);
  for (const name of CANCEL_NAMES) {
    const isTheirs = (realm as Record<string, unknown>)[name] === runtime[name];
    if (isTheirs) Object.assign(realm, { [name]: functions[name] });
  }

  function followPolicy(): void {
    if (!isRaised) settings.background = readPolicy(runtime);
    isRaised = page.awakeRequests.length > 0;
    const policies = [
      settings.background,
      ...page.awakeRequests.map(({ background }) => background),
    ];
    const background = policies.includes('run') ? 'run' : policies.at(-1);
    if (installation.isRemoved !== true) installation.install({ background });
    applySettings();
  }

  return {
    takesAllPolicies: true,
    keepAwake: (options) =>
      startKeepingAwake(() => ({ page, applySettings: followPolicy }), options),
    createScope(options) {
      if (!isRaised) settings.background = readPolicy(runtime);
      return openScope(slot, options);
    },
  };
}
