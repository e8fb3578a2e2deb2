import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from '../scripts/lib/root.js';

const FENCE = /^ *```(\w*).*\n([^]*?)^ *```$/gm;
/** Every other language counts as a sample, so a `ts` block cannot go unchecked. */
const NOT_SAMPLES = ['sh', 'text'];

const read = (file) => readFileSync(path.resolve(ROOT, file), 'utf8').replaceAll('\r\n', '\n');
const proseOf = (file) => read(file).replace(FENCE, '');

export const PAGES = [
  'README.md',
  'CHANGELOG.md',
  'CONTRIBUTING.md',
  ...readdirSync(path.join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export const SAMPLES = PAGES.flatMap((page) =>
  [...read(page).matchAll(FENCE)]
    .filter(([, language]) => !NOT_SAMPLES.includes(language))
    .map(([, , code]) => ({ page, code })),
);

/** The targets of a page's links and images, except those with a scheme. */
export function relativeLinksOf(page) {
  const prose = proseOf(page).replace(/`[^`\n]*`/g, '');
  return [...prose.matchAll(/]\(([^)\s]+)|^\[.+]: +(\S+)/gm)]
    .map(([, inline, reference]) => inline ?? reference)
    .filter((target) => !/^\w+:/.test(target));
}

/** The anchors that GitHub gives a page's headings. */
export function anchorsOf(file) {
  return [...proseOf(file).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}
