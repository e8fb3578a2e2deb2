import { BUNDLE, MISSING, catchErrors, native, nextTask } from './tools.js';

const TIME_LIMIT = 8000;

function loadScript(src, attributes) {
  return new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement('script'), { src });
    Object.assign(script.dataset, attributes);
    script.onload = resolve;
    script.onerror = () => reject(new Error(`${src} did not load: run "npm run build"`));
    document.head.append(script);
  });
}

window.runCase = async (topic, name, variant) => {
  const { default: cases } = await import(`./cases/${topic}.js`);
  const testCase = cases.find((candidate) => candidate.name === name);
  if (testCase.needs && variant === 'native' && !(testCase.needs in window)) {
    return { missing: testCase.needs };
  }

  const before = testCase.beforeInstall?.();
  if (variant === 'ours') {
    if (!window.FrameTimers) await loadScript(BUNDLE, testCase.attributes);
    if (setTimeout === native.setTimeout) throw new Error('The bundle did not install');
  }
  if (variant === 'missing') await loadScript(MISSING);

  // A message task has no nesting level and is outside any frame, so each case starts alike.
  await nextTask();
  const stray = catchErrors();
  // The limit is kept by the parent, out of reach of a case that clears every handle.
  let limit;
  try {
    const observed = await new Promise((resolve, reject) => {
      limit = parent.setTimeout(() => reject(new Error('The case never finished')), TIME_LIMIT);
      Promise.resolve(testCase.run({ before, variant })).then(resolve, reject);
    });
    if (stray.errors.length > 0 && !testCase.throws) throw stray.errors[0];
    return observed;
  } finally {
    parent.clearTimeout(limit);
    stray.stop();
  }
};
