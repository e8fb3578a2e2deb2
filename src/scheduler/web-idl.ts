/* Arguments, converted as Web IDL does. */

/** The most urgent first. */
export const PRIORITIES = ['user-blocking', 'user-visible', 'background'] as const;

export type Priority = (typeof PRIORITIES)[number];

export function refuse(name: string, allowed: string, value: unknown): never {
  throw new TypeError(`frame-timers: ${name} must be ${allowed}, not ${String(value)}.`);
}

export function toPriority(value: unknown): Priority {
  const priority = `${value}` as Priority;
  return PRIORITIES.includes(priority)
    ? priority
    : refuse('priority', PRIORITIES.join(' | '), value);
}

export function toDictionary(value: unknown): Record<string, unknown> {
  const dictionary = value ?? {};
  return Object(dictionary) === dictionary
    ? Object(dictionary)
    : refuse('options', 'an object', value);
}

export function toDelay(value: unknown = 0): number {
  const delay = Math.trunc(value as number);
  return delay >= 0 && delay < 2 ** 53 ? delay : refuse('delay', 'a finite number >= 0', value);
}

/** By its tag, so that a signal of another frame counts. */
export function toSignal(value: unknown): AbortSignal {
  const isSignal = /(Abort|Task)Signal]/.test({}.toString.call(value));
  return isSignal ? (value as AbortSignal) : refuse('signal', 'an AbortSignal', value);
}
