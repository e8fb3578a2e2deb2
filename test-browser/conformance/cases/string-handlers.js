import { onOurs } from '../expectations.js';
import { catchErrors, setTogether, thrownBy, wait } from '../tools.js';

/** Gives string handlers a global `log` to write to, and waits until it has `count` entries. */
async function logged(count, body) {
  const log = (window.log = []);
  body(log);
  while (log.length < count) await wait(2);
  await wait(15);
  return log;
}

function enforce(content) {
  const meta = document.createElement('meta');
  document.head.append(Object.assign(meta, { httpEquiv: 'Content-Security-Policy', content }));
}

export default [
  {
    name: 'a string handler runs once, as a sloppy global script',
    run: () =>
      logged(3, () => {
        setTimeout(
          'var declared = 1; log.push(this === window, window.declared, typeof arguments)',
        );
      }),
    expected: [true, 1, 'undefined'],
  },
  {
    name: 'a handler that is not a function becomes a string during the call',
    run: () =>
      logged(3, (log) => {
        setTimeout({ toString: () => (log.push('converted'), 'log.push("ran")') });
        log.push('returned');
      }),
    expected: ['converted', 'returned', 'ran'],
  },
  {
    name: 'null and undefined are harmless handlers',
    async run() {
      const handles = [setTimeout(null), setTimeout(undefined)];
      await wait(10);
      return handles.map((handle) => handle > 0);
    },
    expected: [true, true],
  },
  {
    name: 'a string handler waits for its delay, and can be cancelled',
    run: () =>
      logged(1, () => {
        clearTimeout(setTimeout('log.push("cancelled")'));
        window.far = setTimeout('log.push("far")', 1e6);
        setTimeout('log.push("near"); clearTimeout(far)', 5);
      }),
    expected: ['near'],
  },
  {
    name: 'a string interval repeats until it clears itself',
    run: () =>
      logged(3, () => {
        window.handle = setInterval('if (log.push("tick") === 3) clearInterval(handle)', 2);
      }),
    expected: ['tick', 'tick', 'tick'],
  },
  {
    name: 'a string handler runs between the functions that are due before and after it',
    // The first function may wait until 400 ms, so it shares the wake-up of the second.
    attributes: { tolerance: '100%' },
    run: () =>
      logged(3, (log) => {
        setTogether([
          [() => log.push(1), 200],
          ['log.push(2)', 210],
          [() => log.push(3), 350],
        ]);
      }),
    expected: [1, 2, 3],
    except: [onOurs('string-handlers', [2, 1, 3])],
  },
  {
    name: 'a syntax error in a string handler is reported when it is due',
    throws: true,
    async run() {
      const { errors, stop } = catchErrors();
      setTimeout('(');
      const duringCall = errors.length;
      while (errors.length === 0) await wait(2);
      stop();
      return [duringCall, ...errors.map((error) => error.name)];
    },
    expected: [0, 'SyntaxError'],
  },
  {
    name: 'a policy without unsafe-eval stops a string handler, and no function',
    isolated: true,
    throws: true,
    run: () =>
      logged(1, (log) => {
        enforce("script-src 'self'");
        setTimeout('log.push("string")');
        setTimeout(() => log.push('function'), 5);
      }),
    expected: ['function'],
  },
  {
    name: 'Trusted Types refuse a plain string and let a trusted script run',
    isolated: true,
    run: () =>
      logged(2, (log) => {
        enforce("require-trusted-types-for 'script'");
        const policy = window.trustedTypes.createPolicy('case', { createScript: (text) => text });
        log.push(thrownBy(() => setTimeout('log.push("plain")')));
        setTimeout(policy.createScript('log.push("trusted")'));
      }),
    expected: ['TypeError', 'trusted'],
  },
];
