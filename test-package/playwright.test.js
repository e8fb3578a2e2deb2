/* global describe, it */
import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import * as entry from 'frame-timers/playwright';
import ts from 'typescript';

const { pendingTimers, setVisibility, useFrameTimers } = entry;

describe('frame-timers/playwright in Node', () => {
  const untouched = () => assert.fail('The page was used.');
  const page = { addInitScript: untouched, frames: untouched };
  const refuses = (call, message) => assert.rejects(call, { name: 'TypeError', message });

  it('exports its helpers and nothing else', () => {
    assert.deepEqual(Object.keys(entry), [
      'advanceClock',
      'hiddenReport',
      'pendingTimers',
      'setVisibility',
      'useFrameTimers',
    ]);
  });

  it('refuses bad input before it touches the page', async () => {
    await refuses(useFrameTimers(page, { background: 'stop' }), /background must be .*not "stop"/);
    await refuses(useFrameTimers(page, { colour: 1 }), /an option must be .*not "colour"/);
    await refuses(useFrameTimers(page, null), /options must be an object/);
    await refuses(useFrameTimers(page, { host: {} }), /host cannot cross/);
    await refuses(useFrameTimers(Promise.resolve(page)), /must be a Playwright page or context/);
    await refuses(setVisibility(page, true), /state must be hidden \| visible, not true/);
    await refuses(setVisibility({ addInitScript: untouched }, 'hidden'), /a Playwright page,/);
    await refuses(pendingTimers(), /a Playwright page or frame, not undefined/);
  });

  it("has types that accept Playwright's pages, frames and contexts", function () {
    this.timeout(60_000);
    const consumer = fileURLToPath(new URL('playwright-consumer.ts', import.meta.url));
    const options = { strict: true, skipLibCheck: true, module: ts.ModuleKind.NodeNext, types: [] };
    const errors = ts.getPreEmitDiagnostics(ts.createProgram([consumer], options));
    assert.deepEqual(
      errors.map((error) => ts.flattenDiagnosticMessageText(error.messageText, '\n')),
      [],
    );
  });
});
