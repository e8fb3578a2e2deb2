/*
 * The parts of Playwright that we use, by shape. An imported `Page` would tie users to one of
 * Playwright's three packages, and to the copy of it that we happen to resolve.
 */
import { check } from '../timers/rules.js';

export interface PageOrContextLike {
  addInitScript(script: string): Promise<unknown>;
}

export interface FrameLike {
  evaluate(expression: string): Promise<unknown>;
  url(): string;
}

export interface PageLike extends PageOrContextLike, FrameLike {
  frames(): (FrameLike & { isDetached(): boolean })[];
}

export interface RequestLike {
  method(): string;
  url(): string;
  resourceType(): string;
  headers(): Record<string, string>;
}

type Subscribe = ((event: 'request', listener: (request: RequestLike) => void) => unknown) &
  ((event: 'requestfinished', listener: (request: RequestLike) => void) => unknown) &
  ((event: 'requestfailed', listener: (request: RequestLike) => void) => unknown);

export interface ClockedPageLike extends PageLike {
  clock: { runFor(ms: number): Promise<void> };
  on: Subscribe;
  off: Subscribe;
}

export function checkTarget(name: string, target: unknown, kind: string, methods: string[]): void {
  const has = (method: string): boolean => typeof Object(target)[method] === 'function';
  check(name, target, [`a Playwright ${kind}`, () => methods.every(has)]);
}
