/* global describe, it */
import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { node, tool } from './support/commands.js';
import { describeApi } from './support/describe-api.js';
import { tarballProject } from './support/projects.js';

const released = (file) => new URL(`released/${file}`, import.meta.url);

/** The `Host` is only ever passed from one of our functions to another. */
const OPAQUE = /^(Host|Step|TurnSource|WorkerClock|NativeCancel|OuterClock|Clock|ModeWatcher)$/;
/** These were never exported. Their members count under the interfaces that extend them. */
const RENAMED = /^(GroupOptions|TaskOptions)$/;

function flatten(value, prefix = '') {
  if (typeof value !== 'object') return [`${prefix} = ${value}`];
  return Object.entries(value).flatMap(([key, item]) =>
    flatten(item, Array.isArray(value) ? prefix : `${prefix} ${key}`),
  );
}

/** Each exported type, and each member of each interface, the inherited ones included. */
function declaredNames(text) {
  const { statements } = ts.createSourceFile('types.d.ts', text, ts.ScriptTarget.Latest);
  const interfaces = new Map(
    statements.filter(ts.isInterfaceDeclaration).map((one) => [one.name.text, one]),
  );
  function membersOf(name) {
    const { members = [], heritageClauses = [] } =
      (!OPAQUE.test(name) && interfaces.get(name)) || {};
    const bases = heritageClauses.flatMap(({ types }) =>
      types.map(({ expression }) => expression.text),
    );
    return [
      ...members.map((member) => `${member.name?.text}${member.questionToken ? '?' : ''}`),
      ...bases.flatMap(membersOf),
    ];
  }
  return [
    ...statements.flatMap(
      ({ exportClause }) => exportClause?.elements.map(({ name }) => name.text) ?? [],
    ),
    ...[...interfaces.keys()]
      .filter((name) => !RENAMED.test(name))
      .flatMap((name) => membersOf(name).map((member) => `${name}.${member}`)),
  ];
}

function factsOf(snapshot) {
  const sections = snapshot.replaceAll('\r\n', '\n').split(/^## /m).slice(1);
  return sections.flatMap((section) => {
    const [, title, body] = /(.*)\n([^]*)/.exec(section);
    let facts = body.match(/.+/g) ?? [];
    if (title === 'package.json') facts = flatten(JSON.parse(body));
    if (title.endsWith('types')) facts = declaredNames(body);
    return facts.map((fact) => `${title}: ${fact}`);
  });
}

/** `pending()` can name two more policies, so a table that is typed to hold all of them needs two more rows. */
const MORE_POLICIES =
  "Type '{ pause: string; freeze: string; throttle: string; run: string; }' is missing the " +
  "following properties from type 'Record<BackgroundPolicy, string>': doze, native";

const RELEASES = [
  { version: '0.1', files: ['program.ts'], errors: [MORE_POLICIES] },
  { version: '0.2', files: ['program.ts', 'every-entry.ts'], errors: [] },
];

for (const { version, files, errors } of RELEASES) {
  const read = (file) => readFileSync(released(`${version}/${file}`), 'utf8');

  describe(`the API of version ${version}`, () => {
    it("is all there in today's: files, exports, members, options, attributes and globals", async () => {
      const today = new Set(factsOf(await describeApi()));
      const facts = factsOf(read('api-snapshot.txt'));
      assert.ok(facts.includes('frame-timers: types: Runtime.setTimeout'));
      assert.deepEqual(
        facts.filter((fact) => !today.has(fact)),
        [],
      );
    });

    it(`compiles its program${errors.length > 0 ? ', but for a table of all policies' : ''}, which prints what it did then`, async () => {
      const folder = path.join(await tarballProject(), `released-${version}`);
      cpSync(released(version), folder, { recursive: true });
      const args = ['--strict', '--skipDefaultLibCheck', '--module', 'nodenext', ...files];
      const complaints = await tool(folder, 'typescript/bin/tsc', ...args).catch(String);
      assert.deepEqual(complaints.match(/(?<=error TS\d+: ).*/g) ?? [], errors);
      assert.deepEqual(
        JSON.parse(await node(folder, 'program.js')),
        JSON.parse(read('output.json')),
      );
    });
  });
}
