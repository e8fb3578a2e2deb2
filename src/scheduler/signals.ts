/* A `TaskSignal` is a real `AbortSignal` with another prototype, so `fetch` and the rest take it. */
import { asInterfaces, toDictionary, toPriority, toSignal } from './web-idl.js';
import type { Priority } from './web-idl.js';

interface SignalState {
  priority: Priority;
  isChanging?: boolean;
  handler?: unknown;
  /** For a controller's signal itself, and for one that follows it. Unset if the priority is fixed. */
  source?: Source;
}

/** A follower may be collected, unless it has had a listener. */
interface Source {
  readonly followers: Set<WeakRef<AbortSignal>>;
  readonly listenedTo: Set<AbortSignal>;
}

export const CHANGE = 'prioritychange';

const states = /* @__PURE__ */ new WeakMap<object, SignalState>();

/** It also reads the signal of another frame, or of the engine. */
export const priorityOf = (signal?: AbortSignal): Priority | undefined =>
  (signal as { priority?: Priority } | undefined)?.priority;

/** One of the engine's, or of another frame's. Only its events tell of a change. */
export const isForeignTaskSignal = (value: unknown): value is AbortSignal =>
  !states.has(value as object) && {}.toString.call(value) === '[object TaskSignal]';

/**
 * Safari has `AbortSignal.any` from 17.4.
 * https://dom.spec.whatwg.org/#dom-abortsignal-any
 */
function combine(signals: AbortSignal[]): AbortSignal {
  if (AbortSignal.any !== undefined) return AbortSignal.any(signals);
  const controller = new AbortController();
  for (const signal of signals) {
    const abort = (): void => controller.abort(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort, { signal: controller.signal });
  }
  return controller.signal;
}

/** The classes are made on first use, because importing must do nothing. */
export function defineSignalClasses(
  onChange: (signal: AbortSignal) => void,
): Record<string, object> {
  const collected = new FinalizationRegistry<() => void>((forget) => forget());

  const mirrors = new WeakMap<AbortSignal, AbortSignal>();

  class TaskPriorityChangeEvent extends Event {
    constructor(type: string, init: EventInit) {
      super(type, init);
      states.set(this, { priority: toPriority(toDictionary(init).previousPriority) });
    }

    get previousPriority(): Priority {
      return states.get(this)!.priority;
    }
  }

  function callHandler(this: AbortSignal, event: Event): void {
    (states.get(this)!.handler as EventListener).call(this, event);
  }

  class TaskSignal extends AbortSignal {
    static override any(signals: Iterable<AbortSignal>, init: unknown = {}): AbortSignal {
      const signal = combine([...signals].map(toSignal));
      const { priority = 'user-visible' } = toDictionary(init);
      const leader = states.get(
        isForeignTaskSignal(priority) ? mirrorOf(priority) : (priority as object),
      );
      const source = leader?.source;
      if (source !== undefined) follow(source, new WeakRef(signal));
      return adopt(signal, leader?.priority ?? priority, source);
    }

    get priority(): Priority {
      return states.get(this)!.priority;
    }

    get onprioritychange(): unknown {
      return states.get(this)!.handler ?? null;
    }

    set onprioritychange(handler: unknown) {
      const isHandler = typeof handler === 'function';
      states.get(this)!.handler = isHandler ? handler : null;
      if (isHandler) this.addEventListener(CHANGE, callHandler);
      else this.removeEventListener(CHANGE, callHandler);
    }

    override addEventListener(...args: Parameters<AbortSignal['addEventListener']>): void {
      if (args[0] === CHANGE) states.get(this)!.source?.listenedTo.add(this);
      super.addEventListener(...args);
    }
  }

  class TaskController extends AbortController {
    constructor(init: unknown = {}) {
      super();
      const { priority = 'user-visible' } = toDictionary(init);
      // WebKit may drop the wrapper of a signal that no script holds, and its prototype with it.
      const source = { followers: new Set<never>(), listenedTo: new Set([this.signal]) };
      states.set(this, states.get(adopt(this.signal, priority, source))!);
    }

    setPriority(value: unknown): void {
      const priority = toPriority(value);
      const state = states.get(this)!;
      if (state.isChanging) {
        throw new DOMException('The priority is already being changed.', 'NotAllowedError');
      }
      state.isChanging = true;
      change(this.signal, priority);
      for (const follower of state.source!.followers) change(follower.deref(), priority);
      state.isChanging = false;
    }
  }

  /** A signal of ours that keeps the priority of a foreign one. */
  function mirrorOf(foreign: AbortSignal): AbortSignal {
    if (!mirrors.has(foreign)) {
      const controller = new TaskController({ priority: priorityOf(foreign) });
      foreign.addEventListener(CHANGE, () => controller.setPriority(priorityOf(foreign)));
      mirrors.set(foreign, controller.signal);
    }
    return mirrors.get(foreign)!;
  }

  function adopt(signal: AbortSignal, priority: unknown, source?: Source): AbortSignal {
    states.set(signal, { priority: toPriority(priority), source });
    return Object.setPrototypeOf(signal, TaskSignal.prototype);
  }

  function follow({ followers }: Source, follower: WeakRef<AbortSignal>): void {
    followers.add(follower);
    collected.register(follower.deref()!, () => followers.delete(follower));
  }

  function change(signal: AbortSignal | undefined, priority: Priority): void {
    const previousPriority = priorityOf(signal) ?? priority;
    if (previousPriority === priority) return;
    states.get(signal!)!.priority = priority;
    onChange(signal!);
    signal!.dispatchEvent(new TaskPriorityChangeEvent(CHANGE, { previousPriority } as EventInit));
  }

  return asInterfaces({ TaskController, TaskSignal, TaskPriorityChangeEvent });
}
