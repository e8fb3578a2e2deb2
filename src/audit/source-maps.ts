/* Finds the original file and line of a timer's origin. */
import { AnyMap, originalPositionFor } from '@jridgewell/trace-mapping';
import type { TraceMap } from '@jridgewell/trace-mapping';
import { readCallSites } from '../report/call-site.js';
import { mask } from '../report/mask.js';
import { printable } from '../report/text.js';
import { within } from './failure.js';
import type { Script } from './log.js';
import { remember } from './remember.js';

interface OriginalPlace {
  /** Such as `src/feed.js:12`. */
  where: string;
  package: string | undefined;
}

/** Resolves to the place of an origin's first frame that is not ours, masked. */
export type Locate = (origin: string | undefined) => Promise<string | undefined>;

/** Resolves to the text of a source map. */
export type Download = (url: string) => Promise<string>;

/** A document may stream for ever. */
const BODY_LIMIT = 1000;

/** Vite's development server keeps each package in one file, with `_` for a scope's slash. */
const PACKAGE_FILE = /.*node_modules\/(?:\.vite\/deps\/)?((?:@[^/]+\/)?[^/]+?)(?:\.js$|\/(.*))/;

function describe(file: string, line: number): OriginalPlace {
  const [, name, inside] = PACKAGE_FILE.exec(file) ?? [];
  if (name !== undefined) {
    const known = name.replace(/^(@[^_/]+)_/, '$1/');
    const base = inside?.split('/').at(-1);
    return { where: base === undefined ? known : `${known}, ${base}:${line}`, package: known };
  }
  const path = mask(file)
    .replace(/^[\w-]+:\/\/[^/]*\/|[?#].*/g, '')
    .replace(/^(\.*\/)+/, '');
  return {
    where: `${path.split('/').slice(-3).join('/') || '(the page)'}:${line}`,
    package: undefined,
  };
}

const MAP_COMMENT = /\/\/[#@] sourceMappingURL=([^\s\\"']+)\s*$/gm;
/** webpack's `eval-source-map` has each module in a string, which ends with its map and its name. */
const EVAL_COMMENTS = /sourceMappingURL=(data:[^\s\\"']+)(?:\\n|\s)+\/\/# sourceURL=([^\s\\"']+)/g;

const textOf = ({ text }: Script): Promise<string> =>
  within(BODY_LIMIT, 'The script has not ended.', text).catch(() => '');

const readInlineMap = async (url: string, scriptUrl: string): Promise<TraceMap> =>
  new AnyMap(await (await fetch(url)).text(), scriptUrl);

async function loadMap(script: Script, download: Download): Promise<TraceMap | undefined> {
  const address = script.mapUrl ?? [...(await textOf(script)).matchAll(MAP_COMMENT)].at(-1)?.[1];
  if (address === undefined) return undefined;
  const url = new URL(address, script.url);
  if (url.protocol === 'data:') return readInlineMap(url.href, script.url);
  // The page's text must not send the command to a server that the page does not use.
  if (url.origin !== new URL(script.url).origin) return undefined;
  return new AnyMap(await download(url.href), url.href);
}

async function findEvalMaps(scripts: Iterable<Script>): Promise<Map<string, string>> {
  const texts = await Promise.all(Array.from(scripts, textOf));
  const comments = texts.flatMap((text) => [...text.matchAll(EVAL_COMMENTS)]);
  return new Map(comments.map(([, map, name]) => [name!, map!]));
}

/** Only source maps are downloaded: to ask for one of the page's URLs again could repeat an action. */
export function createLocator(scripts: ReadonlyMap<string, Script>, download: Download): Locate {
  let evalMaps: Promise<Map<string, string>> | undefined;

  async function findMap(file: string): Promise<TraceMap | undefined> {
    const script = scripts.get(file.split('#')[0]!);
    if (script !== undefined) return loadMap(script, download);
    const map = (await (evalMaps ??= findEvalMaps(scripts.values()))).get(file);
    return map === undefined ? undefined : readInlineMap(map, '');
  }
  // Without its map, a place is still shown, in the script that was served.
  const mapOf = remember((file: string) => findMap(file).catch(() => undefined));

  async function locate(location: string): Promise<OriginalPlace> {
    const [, file = '', line, column] = /^(.*):(\d+):(\d+)$/.exec(location)!;
    const map = await mapOf(file);
    const position = { line: Math.max(Number(line), 1), column: Math.max(Number(column) - 1, 0) };
    const original = map && originalPositionFor(map, position);
    return original?.source
      ? describe(original.source, original.line)
      : describe(file, position.line);
  }

  const locateOrigin = remember(async (origin: string) => {
    for (const { location } of readCallSites(origin)) {
      const place = await locate(location);
      if (place.package !== 'frame-timers') return printable(mask(place.where), 70);
    }
    return undefined;
  });
  return (origin = '') => locateOrigin(origin);
}
