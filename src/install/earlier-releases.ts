/*
 * Versions 0.1 and 0.2 on the same page. Whichever copy installs first owns the runtime and the
 * native functions. The others use both, through what each release put on its installation.
 */
import { Object, report } from '../builtins.js';
import { commonMembers } from '../host/browser-host.js';
import type { Cancel, Host } from '../host/host.js';
import { WALL_CHECK_INTERVAL } from '../loop/countdown.js';

/** The members of an earlier release's host that ours has in another form. */
export interface EarlierHost extends Omit<Host, 'version' | 'startTimer'> {
  wallCheckInterval: number;
  runScript(code: unknown, delay: number, repeat: boolean, onDone: () => void): Cancel;
  /** Version 0.2 has real frames only here. */
  nativeFrames?: {
    sendRequest(callback: (timestamp: number) => void): unknown;
    cancelRequest(handle: unknown): void;
  };
}

export type EarlierRelease = '0.1' | '0.2';

/**
 * A step of 0.1 takes whether it is the last, and one of 0.2 its position. Outside a turn 0.2 does
 * nothing for `false`, and once its turn has ended 0.1 runs nothing for `first`.
 */
function withEitherStep(open: Host['openTasks']): Host['openTasks'] {
  return (step) =>
    open((position) => {
      if (position === 'last') return step(position);
      return step(false as never) || (position === 'first' && step(position));
    });
}

/** For their `createRuntime()`. */
export function toEarlierHost(host: Host): EarlierHost {
  return {
    ...host,
    openTasks: withEitherStep(host.openTasks),
    openFrameTurns: host.openFrameTurns && withEitherStep(host.openFrameTurns),
    wallCheckInterval: WALL_CHECK_INTERVAL,
    runScript(code, delay, repeat, onDone) {
      const timers = [host.startTimer(code, delay, repeat)];
      if (!repeat) timers.push(host.startTimer(onDone, delay));
      return () => timers.forEach(([cancel]) => cancel());
    },
  };
}

/** For our `createRuntime()`. */
export function fromEarlierHost(host: EarlierHost): Host {
  const { nativeFrames } = host;
  return {
    ...host,
    ...commonMembers(host.setTimer),
    startTimer: (handler, delay, repeat) => [
      host.runScript(handler, delay, repeat === true, () => {}),
      NaN,
    ],
    requestFrame(callback) {
      if (nativeFrames === undefined) return host.requestFrame(callback);
      const handle = nativeFrames.sendRequest(callback);
      return () => nativeFrames.cancelRequest(handle);
    },
  };
}

function isKnownTo(release: EarlierRelease, name: string, value: unknown): boolean {
  if (name === 'background') return value !== 'doze' && value !== 'native';
  if (release === '0.2') return name !== 'wakeEvery';
  if (name === 'sleepThreshold') return value !== 'auto';
  return ['globals', 'workerUrl', 'dev', 'host'].includes(name);
}

/**
 * Leaves out the options that the release would misread or ignore, and says so. A policy that it
 * lacks becomes `throttle`, which loses no work either.
 */
export function optionsFor<Given extends object>(release: EarlierRelease, options: Given): Given {
  const entries = Object.entries(options);
  const unknown = entries.filter(([name, value]) => !isKnownTo(release, name, value));
  if (unknown.length > 0) {
    const list = unknown.map(([name, value]) => `${name}: ${value}`).join(', ');
    report(
      'warn',
      `frame-timers: an older copy, version ${release}, was installed first and cannot apply ` +
        `${list}. Update that copy, or load this one first.`,
    );
  }
  const known = Object.fromEntries(entries.filter((entry) => !unknown.includes(entry)));
  if (unknown.some(([name]) => name === 'background')) known.background = 'throttle';
  return known as Given;
}
