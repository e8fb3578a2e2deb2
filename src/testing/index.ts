export { createVirtualHost } from './virtual-host.js';
export type { VirtualHost, VirtualHostOptions } from './virtual-host.js';
export { installVirtualTime } from './virtual-time.js';
export type { VirtualTime, VirtualTimeOptions } from './virtual-time.js';
export { watchTimers } from './watch-timers.js';
export type { TimerWatch } from './watch-timers.js';
