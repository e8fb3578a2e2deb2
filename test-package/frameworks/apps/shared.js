import { manifest } from '../../support/manifest.js';

/** An expression that tells whether this version is installed in the page. */
export const IS_INSTALLED = `Symbol.for('frame-timers@${manifest.version}') in globalThis`;

/** It notes whether the install came first, and counts the ticks of the app and of a dependency. */
export const PROBE = `import { keepAwake } from 'frame-timers';
import { tick } from 'ticker';

const wasInstalled = ${IS_INSTALLED};

export function startProbe() {
  if (self.probe === undefined) tick(() => self.probe.dependency++);
  self.probe ??= { wasInstalled, app: 0, dependency: 0, keepAwake };
  return () => self.probe.app++;
}
`;

/** Each build gets the plugin's options from the environment, or does without the plugin. */
export const OPTIONS = 'const options = process.env.OPTIONS && JSON.parse(process.env.OPTIONS);';
export const PLUGINS = '(options ? [frameTimers(options)] : [])';

export const ON_LOOPBACK = '--host 127.0.0.1 --port $PORT';

/** The test of hot reload turns this text into another. */
export const TEXT = 'The first text';

export const reactPage = (probe) => `import { useEffect } from 'react';
import { startProbe } from '${probe}';

export default function Page() {
  useEffect(() => {
    const handle = setInterval(startProbe(), 100);
    return () => clearInterval(handle);
  }, []);
  return <p>${TEXT}</p>;
}
`;
