/* Places and tallies hold the page's text as it is. It is masked once, where a report is finished. */
import { mask, maskWithQueries } from './mask.js';
import type { ReportSource } from './types.js';

const MAX_LENGTH = 300;
/** Bounds the time that masking takes. */
const MAX_READ = 5000;

/** It is cut to length after masking, because half of a secret may not look like one. */
export const maskText = (text: string): string =>
  maskWithQueries(text.slice(0, MAX_READ)).slice(0, MAX_LENGTH);

export function maskSource(source: ReportSource): ReportSource {
  const masked = { ...source };
  for (const field of ['name', 'scope', 'label'] as const) {
    if (source[field]) masked[field] = maskText(source[field]);
  }
  if (source.origin) masked.origin = source.origin.split('\n').map(maskText).join('\n');
  if (source.pattern) masked.pattern = mask(source.pattern);
  return masked;
}
