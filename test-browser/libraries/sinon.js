import { install } from '@sinonjs/fake-timers';

export const fake = (options) => install(options);
