/*
 * Frames of one origin share an event loop, and the draft puts all their tasks in one order. Each
 * frame shows its first task on the top page. No frame ever waits for another, which may be gone.
 */
import { precedes } from '../loop/heap.js';
import type { HeapItem } from '../loop/heap.js';
import { KEY_NAME } from '../timers/version.js';

export interface FirstTask extends HeapItem {
  isFrameRemoved(): boolean;
  /** Runs it now, in the immediate that some task has asked for. */
  run(): void;
}

interface Board {
  lastSerial: number;
  readonly firstTasks: Record<string, FirstTask>;
}

type Owner = { JSON: JSON } & Record<symbol, Board | undefined>;

export const { document } = globalThis as { document?: Document };

/** In Firefox a page that its frame has left keeps its view, and loses only its location. */
export const isFrameRemoved = (): boolean =>
  document?.defaultView === null || document?.location === null;

let board: Board | undefined;
let frameKey: number;

/** A window of another origin has no prototype. */
const isInReach = (top: unknown): boolean => top != null && Object.getPrototypeOf(top) !== null;

function getBoard(): Board {
  if (board === undefined) {
    const top = document?.defaultView?.top;
    const owner = (isInReach(top) ? top : globalThis) as unknown as Owner;
    // The owner makes it, because an object of this frame would keep the frame in memory.
    board = owner[Symbol.for(`${KEY_NAME}.tasks`)] ??= owner.JSON.parse(
      '{"lastSerial":0,"firstTasks":{}}',
    ) as Board;
    frameKey = takeSerial();
  }
  return board;
}

export const takeSerial = (): number => ++getBoard().lastSerial;

export function showFirstTask(task?: FirstTask): void {
  const { firstTasks } = getBoard();
  if (task === undefined) delete firstTasks[frameKey];
  else firstTasks[frameKey] = task;
}

/** A task of another frame that must run before this one. Those of removed frames are let go. */
export function findTaskAhead(task: FirstTask): FirstTask | undefined {
  const { firstTasks } = getBoard();
  for (const [key, other] of Object.entries(firstTasks)) {
    if (other.isFrameRemoved()) delete firstTasks[key];
    else if (other !== firstTasks[frameKey] && precedes(other, task)) return other;
  }
  return undefined;
}
