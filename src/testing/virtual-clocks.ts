import type { Overrides } from './overrides.js';

/**
 * Puts `Date` and `performance.now()` on virtual time. The two `now` methods are replaced on the
 * real objects, which libraries save at load. Dates stay real ones, so `instanceof` holds both ways.
 */
export function overrideClocks(
  overrides: Overrides,
  now: () => number,
  wallNow: () => number,
): void {
  const RealDate = Date;
  const VirtualDate = new Proxy(RealDate, {
    apply: () => new RealDate(wallNow()).toString(),
    construct: (target, args, newTarget) =>
      Reflect.construct(target, args.length > 0 ? args : [wallNow()], newTarget),
  });
  overrides.set(RealDate, 'now', wallNow);
  overrides.set(RealDate.prototype, 'constructor', VirtualDate);
  overrides.set(globalThis, 'Date', VirtualDate);
  overrides.set(performance, 'now', now);
}
