/* Written against what version 0.2 added. `output.json` is what it printed then. */
import { createScope, getRuntime, keepAwake } from 'frame-timers';
import type { KeepAwakeOptions, Scope, ScopeOptions } from 'frame-timers';
import { handler, oneOf, param, text } from 'frame-timers/handlers';
import { poll } from 'frame-timers/poll';
import type { Poll, PollOptions } from 'frame-timers/poll';
import { installScheduler } from 'frame-timers/scheduler';
import { installVirtualTime } from 'frame-timers/testing';
import type { VirtualTime } from 'frame-timers/testing';

const log: unknown[] = [];
const time: VirtualTime = installVirtualTime({ now: 0, grace: 2000, tolerance: 0 });
const mark = (name: string) => () => void log.push(`${name} ${Date.now()}`);

const scopeOptions: ScopeOptions = { background: 'freeze', label: 'toast' };
const scope: Scope = createScope(scopeOptions);
scope.setTimeout(mark('toast'), 3000);
setTimeout(mark('in grace'), 2000);
setTimeout(mark('held'), 5000);
await time.advance(1000);
time.hide();
await time.advance(9000);
log.push(
  getRuntime()
    .pending()
    .map(({ scope, held, policy }) => [scope ?? null, held, policy]),
);

const awake: KeepAwakeOptions = { background: 'run', label: 'export' };
const end = keepAwake(awake);
await time.advance(1000);
end();
time.show();
await time.runAll();

const options: PollOptions<number> = {
  interval: (count) => 1000 * count,
  onValue: (count) => mark(`value ${count}`)(),
};
let runs = 0;
const counter: Poll<number> = poll(() => ++runs, options);
new EventTarget().addEventListener('focus', counter.refresh);
await time.advance(3500);
log.push(await counter.refresh());
counter.stop();

installScheduler();
const { postTask } = Reflect.get(globalThis, 'scheduler');
postTask(mark('background'), { priority: 'background' });
postTask(mark('user-blocking'), { priority: 'user-blocking' });
await time.next();
time.restore();

const parameters = [
  param('order', oneOf('asc', 'desc')),
  param('note', text({ trim: false })),
  param('ids', [Number]),
  param('price', Number),
  param('due', Date),
] as const;
const request = 'order=DESC&note=+a&ids[]=&ids[]=4&price=1.500,5&due=4. März 2026';
log.push(
  handler(
    parameters,
    (order, note, ids, price, due) => [order, note, ids, price, due.toDateString()],
    {
      request,
      locale: 'de',
    },
  )(),
);

console.log(JSON.stringify(log));
