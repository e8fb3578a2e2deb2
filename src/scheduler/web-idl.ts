/* Arguments and classes, as Web IDL has them. */

/** The most urgent first. */
export const PRIORITIES = ['user-blocking', 'user-visible', 'background'] as const;

export type Priority = (typeof PRIORITIES)[number];

const BUILT_IN = ['constructor', 'length', 'name', 'prototype'];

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

/** Gives classes the shape of interfaces: a name that no minifier changes, and enumerable members. */
export function asInterfaces<Classes extends Record<string, { prototype: object }>>(
  classes: Classes,
): Classes {
  for (const [value, type] of Object.entries(classes)) {
    for (const owner of [type, type.prototype]) {
      const members = Object.getOwnPropertyNames(owner).filter((name) => !BUILT_IN.includes(name));
      for (const name of members) Object.defineProperty(owner, name, { enumerable: true });
    }
    Object.defineProperty(type, 'name', { value });
    Object.defineProperty(type.prototype, Symbol.toStringTag, { value, configurable: true });
  }
  return classes;
}
