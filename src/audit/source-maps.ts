/* Finds the original file, line and package of a timer's origin. */
import { AnyMap, originalPositionFor } from '@jridgewell/trace-mapping';
import type { TraceMap } from '@jridgewell/trace-mapping';
import { readCallSites } from '../report/call-site.js';

export interface OriginalPlace {
  /** Such as `src/feed.js:12`. */
  where: string;
  package: string | undefined;
}

/** Resolves to the body and the `SourceMap` header of a URL. */
export type Download = (url: string) => Promise<{ text: string; mapUrl?: string }>;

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

async function loadMap(scriptUrl: string, download: Download): Promise<TraceMap | undefined> {
  const script = await download(scriptUrl);
  const comment = [...script.text.matchAll(/\/\/[#@] sourceMappingURL=(\S+)\s*$/gm)].at(-1);
  const address = script.mapUrl ?? comment?.[1];
  if (address === undefined) return undefined;
  const url = new URL(address, scriptUrl);
  if (url.protocol === 'data:') return new AnyMap(await (await fetch(url)).text(), scriptUrl);
  // The page's text must not send the command to a server that the page does not use.
  if (url.origin !== new URL(scriptUrl).origin) return undefined;
  return new AnyMap((await download(url.href)).text, url.href);
}

/** `scripts` has the full URL of all that the page loaded. Nothing else is asked for, but their maps. */
export function createLocator(
  scripts: ReadonlyMap<string, string>,
  download: Download,
): (origin: string | undefined) => Promise<OriginalPlace | undefined> {
  const maps = new Map<string, Promise<TraceMap | undefined>>();

  function mapOf(file: string): Promise<TraceMap | undefined> | undefined {
    const url = scripts.get(file);
    // Without its map, a place is still shown, in the script that was served.
    if (url !== undefined && !maps.has(file))
      maps.set(
        file,
        loadMap(url, download).catch(() => undefined),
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
