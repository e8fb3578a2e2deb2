/*
 * What `frame-timers/report` needs of a runtime, which may come from another copy of the package.
 * The runtime says what happens, and the entry counts it.
 */
import type { BackgroundPolicy } from './settings.js';
import type { PendingTimer } from './timers/pending.js';

/** Why `doze` does not take a timer for routine. */
export type AwakeReason =
  | 'heartbeat'
  | 'write'
  | 'message'
  | 'short delay'
  | 'under a second'
  | 'long delay'
  | 'too few runs'
  | 'grace'
  | 'background mode'
  | 'keepAwake';

export interface TimerFacts extends PendingTimer {
  /** As asked for. */
  delay: number;
  /** Milliseconds since its ruling allowed it to fire. */
  dueFor: number;
  /** Milliseconds for which its policy has kept it past its deadline. */
  heldFor: number;
  awakeBecause: AwakeReason | undefined;
}

/**
 * It hears the events of a tracer while the runtime is in the background, and `foreground` at any
 * time. `return` comes while the timers are still held, and `cancel` before the timer goes. It runs
 * inside the loop, so it must not throw, or set or clear timers.
 */
export type Reporter = (type: string, timer?: TimerFacts) => void;

export type Channel = 'request' | 'socket' | 'storage';

export interface OutputListener {
  readonly hearsOnlySockets?: boolean;
  /** The arguments of a call are read only while this is true. */
  isListening(): boolean;
  /** All output is a write, but for a request by GET or HEAD. */
  onOutput(channel: Channel, isWrite: boolean): void;
}

export interface ReportPort {
  now(): number;
  pagePolicy(): BackgroundPolicy;
  /** What keeps the page awake, as in a tracer's events. */
  awake(): string[];
  /** Whether the timer that fired last, or a microtask of it, is running. */
  isInCallback(): boolean;
  timers(): TimerFacts[];
  /** Each returns a function that stops it. The first event says where the runtime is. */
  listen(reporter: Reporter): () => void;
  watchOutput(listener: OutputListener): () => void;
}
