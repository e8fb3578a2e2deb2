import { TraceMap, traceSegment } from '@jridgewell/trace-mapping';
import type { EncodedSourceMap } from '@jridgewell/trace-mapping';
import type MagicString from 'magic-string';
import { SourceMap } from 'magic-string';
import type { SourceMapSegment } from 'magic-string';

export function mapOf(edited: MagicString, file: string): SourceMap {
  return edited.generateMap({ source: file, hires: 'boundary', includeContent: true });
}

/** For a bundler that leaves it to each step to carry on the map of the one before. */
export function continueMap(edited: MagicString, earlier: EncodedSourceMap | string): SourceMap {
  const traced = new TraceMap(earlier);
  const mappings = edited.generateDecodedMap({ hires: 'boundary' }).mappings.map((segments) =>
    segments.flatMap(([column, , line, from]) => {
      const origin = traceSegment(traced, line!, from!);
      return origin === null ? [] : [[column, ...origin.slice(1)] as SourceMapSegment];
    }),
  );
  const { resolvedSources: sources, sourcesContent, names } = traced;
  return new SourceMap({ sources, sourcesContent, names, mappings } as never);
}
