/* The runtime's side of `frame-timers/report`. */
import { awakeReasons } from '../background/awake-reasons.js';
import { watchOutput } from '../background/output.js';
import { removeFrom } from '../builtins.js';
import type { ReportPort } from '../report-port.js';
import type { CoreSlot } from './core.js';
import { factsOf } from './tracing.js';

export function createReportPort(slot: CoreSlot): ReportPort {
  return {
    watchOutput,
    now: () => slot.core.host.now(),
    pagePolicy: () => slot.core.settings.background,
    awake: () => awakeReasons(slot.core.background.page, slot.core.loop.state.queue),
    isInCallback: () => slot.core.loop.state.running !== undefined,
    timers() {
      const { timers, loop, background } = slot.core;
      return timers.allTimers().map((timer) => factsOf(loop.state, background.page, timer));
    },
    listen(reporter) {
      const { reporters, background } = slot.core;
      reporters.push(reporter);
      background.noteWork();
      background.applySettings();
      return () => removeFrom(reporters, reporter);
    },
  };
}
