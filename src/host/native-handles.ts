/*
 * Native counters belong to the page, so every runtime of every copy of this version shares
 * this record.
 */
import { Object, removeFrom, Symbol } from '../builtins.js';
import { max } from '../math.js';
import type { Cancel, NativeCancel } from './host.js';
import { inherited } from './platform.js';
import { KEY_NAME } from '../version.js';

/**
 * How far our handles stay ahead of the native counters. Saved native functions can hand out this
 * many between two of our own native calls; counting down across it takes some tens of ms.
 */
const LEAD = 500_000;
const MAX_HANDLE = 2 ** 31 - 1;
const KEY = Symbol.for(`${KEY_NAME}.handles`);

interface SharedHandles {
  lastHandle: number;
  /** The native handles that we wait on, by their cancel function. */
  readonly awaited: Partial<Record<NativeCancel, number[]>>;
}

export interface NativeHandles {
  nextHandle(): number;
  /** Moves our handles ahead of one that a native function has returned. */
  stayAheadOf(handle: number): void;
  /** Whether a page that clears every number must be kept from this one. */
  isAwaited(name: NativeCancel, handle: number): boolean;
  /** Makes a native request whose handle is awaited until it calls back or is cancelled. */
  request<Argument>(
    name: NativeCancel,
    send: (callback: (argument: Argument) => void) => number,
    callback: (argument: Argument) => void,
  ): Cancel;
}

/** It is kept on the global object's prototype, where it is not one of the page's names. */
function findSharedHandles(): SharedHandles {
  if (!(KEY in inherited)) {
    const awaited = { clearTimeout: [], cancelAnimationFrame: [], cancelIdleCallback: [] };
    Object.defineProperty(inherited, KEY, { value: { lastHandle: LEAD, awaited } });
  }
  return inherited[KEY];
}

/** `probe` makes a native request, which shows where the native counter stands. */
export function createNativeHandles(
  cancelNative: (name: NativeCancel, handle: number) => void,
  probe: () => void,
): NativeHandles {
  const shared = findSharedHandles();
  let hasProbed = false;

  function stayAheadOf(handle: number): void {
    shared.lastHandle = max(shared.lastHandle, (handle + LEAD) | 0);
  }

  return {
    stayAheadOf,
    nextHandle() {
      if (!hasProbed) {
        hasProbed = true;
        probe();
      }
      return (shared.lastHandle = shared.lastHandle < MAX_HANDLE ? shared.lastHandle + 1 : LEAD);
    },
    isAwaited: (name, handle) => shared.awaited[name]?.includes(handle) === true,

    request(name, send, callback) {
      const handle = send((argument) => {
        removeFrom(shared.awaited[name]!, handle);
        callback(argument);
      });
      shared.awaited[name]!.push(handle);
      stayAheadOf(handle);
      return () => {
        removeFrom(shared.awaited[name]!, handle);
        cancelNative(name, handle);
      };
    },
  };
}
