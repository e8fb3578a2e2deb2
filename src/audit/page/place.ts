import { patternOf } from '../../report/request-names.js';

/** An address as a pattern, with the route of a hash router. */
export function placeOf(url: URL, page: URL): string {
  const route = /^#!?(\/(?!\/).*)/.exec(url.hash)?.[1];
  const path = patternOf(url, page);
  return route === undefined ? path : `${path}#${patternOf(new URL(route, url), url)}`;
}
