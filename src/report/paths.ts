/* What `paths` adds to a source: its requests by name, and its other writes. */
import type { Output } from '../background/output.js';
import { nameRequest } from './request-names.js';
import type { Counts, ReportPath } from './types.js';

const MAX_PATHS = 10;
const MAX_LENGTH = 500;
/** The method and pattern of the entry for the requests that are not listed. */
export const OTHERS = '*';

/** It runs inside the page's call, and so must not throw. */
export function countOutput({ method = 'GET', url, body }: Output): Partial<Counts> {
  if (url === undefined) return { otherWrites: 1 };
  try {
    const page = new URL(globalThis.location?.href ?? 'http://localhost');
    const address = new URL(`${url}`, globalThis.document?.baseURI ?? page);
    // The path of a `data:` URL is its content.
    if (!/^https?:$/.test(address.protocol)) return {};
    const isRead = /^(GET|HEAD)$/i.test(`${method}`);
    const names =
      address.pathname.length > MAX_LENGTH
        ? [{ method: OTHERS, pattern: OTHERS, isRead }]
        : nameRequest(`${method}`, address, body, page);
    return { paths: names.map((name) => ({ ...name, count: 1 })) };
  } catch {
    // The browser refuses such a request too.
    return {};
  }
}

export const nameOfPath = ({ method, pattern }: ReportPath): string => `${method} ${pattern}`;

export function addPaths(total: ReportPath[] = [], more: ReportPath[] = []): ReportPath[] {
  const byName = new Map<string, ReportPath>();
  for (const one of [...total, ...more]) {
    const fits = byName.has(nameOfPath(one)) || byName.size < MAX_PATHS;
    const path = fits ? one : { ...one, method: OTHERS, pattern: OTHERS };
    const { count = 0, isRead = true } = byName.get(nameOfPath(path)) ?? {};
    const sum = { ...path, isRead: isRead && path.isRead, count: count + path.count };
    byName.set(nameOfPath(path), sum);
  }
  return [...byName.values()];
}
