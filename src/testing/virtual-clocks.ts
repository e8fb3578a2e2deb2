import type { Overrides } from './overrides.js';

interface Zoned {
  toPlainDateTime(): unknown;
  toPlainDate(): unknown;
  toPlainTime(): unknown;
}

interface Temporal {
  Now: { timeZoneId(): string };
  Instant: { fromEpochMilliseconds(ms: number): { toZonedDateTimeISO(zone: unknown): Zoned } };
}

function overrideTemporal(overrides: Overrides, wallNow: () => number): void {
  const { Temporal } = globalThis as unknown as { Temporal?: Temporal };
  if (Temporal === undefined) return;
  const { Now, Instant } = Temporal;
  const zoned = (zone: unknown = Now.timeZoneId()): Zoned =>
    Instant.fromEpochMilliseconds(wallNow()).toZonedDateTimeISO(zone);
  overrides.set(Now, 'instant', () => Instant.fromEpochMilliseconds(wallNow()));
  overrides.set(Now, 'zonedDateTimeISO', zoned);
  overrides.set(Now, 'plainDateTimeISO', (zone?: unknown) => zoned(zone).toPlainDateTime());
  overrides.set(Now, 'plainDateISO', (zone?: unknown) => zoned(zone).toPlainDate());
  overrides.set(Now, 'plainTimeISO', (zone?: unknown) => zoned(zone).toPlainTime());
}

/** Given no date, a formatter reads the engine's clock. */
function overrideIntl(overrides: Overrides, wallNow: () => number): void {
  const { prototype } = Intl.DateTimeFormat;
  const { formatToParts } = prototype;
  const getFormat = Object.getOwnPropertyDescriptor(prototype, 'format')?.get;
  overrides.set(prototype, 'formatToParts', function (this: unknown, date = wallNow()) {
    return formatToParts.call(this, date);
  });
  if (getFormat === undefined) return;
  overrides.define(prototype, 'format', {
    get() {
      const format = getFormat.call(this);
      return (date = wallNow()) => format(date);
    },
  });
}

/**
 * Puts the date and `performance.now()` on virtual time. The two `now` methods are replaced on the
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
  overrideTemporal(overrides, wallNow);
  overrideIntl(overrides, wallNow);
}
