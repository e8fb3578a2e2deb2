/* Compiled, never run. Each `@ts-expect-error` line shows that a type has not decayed to `any`. */
import 'frame-timers/auto';
import { createRuntime, keepAwake } from 'frame-timers';
import type { PendingTimer } from 'frame-timers';
import { BindError } from 'frame-timers/handlers';
import { openInspector } from 'frame-timers/inspector';
import { pendingTimers } from 'frame-timers/playwright';
import type { PageLike } from 'frame-timers/playwright';
import { poll } from 'frame-timers/poll';
import { installScheduler } from 'frame-timers/scheduler';
import { createVirtualHost, installVirtualTime } from 'frame-timers/testing';
import frameTimers from 'frame-timers/vite';

declare const page: PageLike;

const runtime = createRuntime({ host: createVirtualHost() });
openInspector(runtime).close();
keepAwake({ runtime, background: 'run' })();
export const timers: Promise<PendingTimer[]> = pendingTimers(page);
clearImmediate(setImmediate((count: number) => count, 1));
export const ran: Promise<void> = installVirtualTime({ now: new Date(), dev: true }).runAll();
export const polled: Promise<{ ttl: number }> = poll(async ({ attempt }) => ({ ttl: attempt }), {
  interval: ({ ttl }) => ttl,
}).refresh();

// @ts-expect-error No such choice.
installScheduler({ globals: 'some' });
// @ts-expect-error The value is a number.
poll(async () => 1, { interval: 1, onValue: (value) => value.length });
// @ts-expect-error No such policy.
frameTimers({ grace: 5000, packages: { a: 'stop' } });
// @ts-expect-error It makes its own host.
installVirtualTime({ host: createVirtualHost() });
// @ts-expect-error No such policy.
createRuntime({ background: 'stop' });
// @ts-expect-error Not a number.
createVirtualHost({ refreshRate: 'fast' });
// @ts-expect-error Not a runtime.
openInspector({});
// @ts-expect-error Not a page.
pendingTimers({});
// @ts-expect-error A class.
export const text: string = BindError;
// @ts-expect-error Not the callback's argument.
setImmediate((count: number) => count, 'one');
