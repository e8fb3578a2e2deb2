import type { PendingTimer } from '../timers/pending.js';
import type { Source } from './sources.js';

const LABELS_SHOWN = 3;

function listLabels(labels: ReadonlySet<string>): string {
  const shown = [...labels].slice(0, LABELS_SHOWN).join(', ');
  return labels.size > LABELS_SHOWN ? `${shown} and ${labels.size - LABELS_SHOWN} more` : shown;
}

export function titleOfSource({
  scope,
  labels,
  name,
  kind,
  stack: [site],
  caller,
}: Source): string {
  const place = site && (caller ? `${site.text} from ${caller.text}` : site.text);
  const parts = new Set([
    scope === '' ? 'Unlabelled scope' : scope,
    listLabels(labels),
    name,
    place,
  ]);
  return [...parts].filter(Boolean).join(' · ') || `Unlabelled ${kind}s`;
}

export const titleOfTimer = ({ handle, label, name }: PendingTimer): string =>
  [`#${handle}`, label, name].filter(Boolean).join(' ');
