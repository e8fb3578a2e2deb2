/* Finds the original file, line and package of a timer's origin. */
import { AnyMap, originalPositionFor } from '@jridgewell/trace-mapping';
import type { TraceMap } from '@jridgewell/trace-mapping';
import { readCallSites } from '../report/call-site.js';
import { within } from './failure.js';
import type { Script } from './log.js';

export interface OriginalPlace {
  /** Such as `src/feed.js:12`. */
  where: string;
  package: string | undefined;
}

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
  const path = file.replace(/^[\w-]+:\/\/[^/]*\/|[?#].*/g, '').replace(/^(\.*\/)+/, '');
  return {
    where: `${path.split('/').slice(-3).join('/') || '(the page)'}:${line}`,
    package: undefined,
  };
}

async function loadMap(script: Script, download: Download): Promise<TraceMap | undefined> {
  const scriptUrl = script.url;
  const text = await within(BODY_LIMIT, 'The script has not ended.', script.text);
  const comment = [...text.matchAll(/\/\/[#@] sourceMappingURL=(\S+)\s*$/gm)].at(-1);
  const address = script.mapUrl ?? comment?.[1];
  if (address === undefined) return undefined;
  const url = new URL(address, scriptUrl);
  if (url.protocol === 'data:') return new AnyMap(await (await fetch(url)).text(), scriptUrl);
  // The page's text must not send the command to a server that the page does not use.
  if (url.origin !== new URL(scriptUrl).origin) return undefined;
  return new AnyMap(await download(url.href), url.href);
}

/** Only source maps are downloaded: to ask for one of the page's URLs again could repeat an action. */
export function createLocator(
  scripts: ReadonlyMap<string, Script>,
  download: Download,
): (origin: string | undefined) => Promise<OriginalPlace | undefined> {
  const maps = new Map<string, Promise<TraceMap | undefined>>();

  function mapOf(file: string): Promise<TraceMap | undefined> | undefined {
    const script = scripts.get(file);
    // Without its map, a place is still shown, in the script that was served.
    if (script !== undefined && !maps.has(file))
      maps.set(
        file,
        loadMap(script, download).catch(() => undefined),
      );
    return maps.get(file);
  }

  async function locate(location: string): Promise<OriginalPlace> {
    const [, file = '', line, column] = /^(.*):(\d+):(\d+)$/.exec(location)!;
    const map = await mapOf(file);
    const position = { line: Math.max(Number(line), 1), column: Math.max(Number(column) - 1, 0) };
    const original = map && originalPositionFor(map, position);
    return original?.source
      ? describe(original.source, original.line)
      : describe(file, position.line);
  }

  return async (origin = '') => {
    for (const { location } of readCallSites(origin)) {
      const place = await locate(location);
      if (place.package !== 'frame-timers') return place;
    }
    return undefined;
  };
}
