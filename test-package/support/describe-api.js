import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import ts from 'typescript';
import { ROOT } from '../../scripts/lib/root.js';
import { ENTRIES, manifest } from './manifest.js';

export const SNAPSHOT = path.join(ROOT, 'test-package/api-snapshot.txt');

const section = (title, lines) => `## ${title}\n\n${lines.join('\n')}\n`;
const namesOf = (object) => Object.keys(object).sort();

function describeFiles() {
  const { bin, exports, main, types, unpkg, jsdelivr, sideEffects, browserslist } = manifest;
  const fields = { bin, exports, main, types, unpkg, jsdelivr, sideEffects, browserslist };
  return section('package.json', [JSON.stringify(fields, null, 2)]);
}

/** Comments are left out, so that rewording one is no change of the API. */
function declaredTypes(file) {
  const name = file.replace(/\.js$/, '.d.ts');
  const source = ts.createSourceFile(name, readFileSync(name, 'utf8'), ts.ScriptTarget.Latest);
  const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
  return printer.printFile(source).trim();
}

async function describeEntry({ specifier, file }) {
  return [
    section(`${specifier}: exports`, namesOf(await import(pathToFileURL(file)))),
    section(`${specifier}: types`, [declaredTypes(file)]),
  ];
}

/** The error for an unknown option lists the known ones. */
async function optionsOf(call) {
  try {
    await call({ unknown: true });
  } catch (error) {
    return /must be (.*), not "unknown"/.exec(error.message)[1].split(' | ').sort();
  }
  throw new Error(`${call} accepts an unknown option.`);
}

async function describeObjects() {
  const { createRuntime, createScope, install, keepAwake } = await import('frame-timers');
  const { createVirtualHost, installVirtualTime } = await import('frame-timers/testing');
  const { poll } = await import('frame-timers/poll');
  const runtime = createRuntime({ host: createVirtualHost() });
  const calls = {
    install,
    createRuntime,
    createVirtualHost,
    installVirtualTime,
    createScope: (options) => createScope({ runtime, ...options }),
    keepAwake: (options) => keepAwake({ runtime, ...options }),
    poll: (options) => poll(() => {}, options),
    schedule: (options) => runtime.schedule(() => {}, options),
    sleep: (options) => runtime.sleep(0, options),
    observeFrames: (options) => runtime.observeFrames(() => {}, options),
  };
  const sections = [
    section('A runtime: members', namesOf(runtime)),
    section('A scope: members', namesOf(createScope({ runtime }))),
  ];
  for (const [name, call] of Object.entries(calls)) {
    sections.push(section(`${name}: options`, await optionsOf(call)));
  }
  return sections;
}

/** Runs a classic script against a stand-in tag, to see what it reads and what it defines. */
function describeScript(file) {
  const attributes = new Set();
  const toAttribute = (key) => `data-${key.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
  const currentScript = {
    src: file,
    dataset: new Proxy({}, { get: (_, key) => void attributes.add(toAttribute(key)) }),
    hasAttribute: (name) => Boolean(attributes.add(name)),
  };
  const given = { document: Object.create({ currentScript }), EventTarget, performance };
  // The core needs this one to build the other nine on. The browser tests see it replaced.
  const page = file.includes('inspector') ? { ...given } : { ...given, setTimeout() {} };
  runInNewContext(readFileSync(path.join(ROOT, file), 'utf8'), page);
  // It is read along with the other options, but no text can give a host.
  attributes.delete('data-host');
  const globals = namesOf(page)
    .filter((name) => !(name in given))
    .flatMap((name) =>
      name.startsWith('FrameTimers') ? namesOf(page[name]).map((key) => `${name}.${key}`) : name,
    );
  return [
    section(`${file}: attributes`, [...attributes].sort()),
    section(`${file}: globals`, globals),
  ];
}

/** All that users can depend on, read from the build. */
export async function describeApi() {
  return [
    '# The public API. "npm run api:update" rewrites this file.\n',
    describeFiles(),
    await Promise.all(ENTRIES.map(describeEntry)),
    await describeObjects(),
    describeScript('dist/frame-timers.min.js'),
    describeScript('dist/frame-timers-inspector.min.js'),
  ]
    .flat(2)
    .join('\n');
}
