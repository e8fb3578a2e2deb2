/* What the environment can change about a run, for tuning. */

/** The rows that `ROWS=name,name` names, or all. Sections have different rows, so none may be left. */
export function selectRows(rows) {
  const names = process.env.ROWS?.match(/[^\s,]+/g);
  if (!names) return rows;
  const known = rows.map(({ name }) => name);
  const unknown = names.filter((name) => !known.includes(name));
  if (unknown.length) {
    console.error(`This section has no row ${unknown.join(', ')}. It has: ${known.join(', ')}.`);
  }
  return rows.filter(({ name }) => names.includes(name));
}

function positiveNumber(name, fallback) {
  const text = process.env[name];
  if (!text) return fallback;
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new Error(`${name} must be a number above 0, not "${text}".`);
}

export const ROUNDS = Math.ceil(positiveNumber('ROUNDS', 3));
export const SECONDS_PER_SAMPLE = positiveNumber('SECONDS_PER_SAMPLE', 2);
/** An engine compiles our code over a page's first seconds. With 1.1, that is what is measured. */
export const RUN_IN_SECONDS = positiveNumber('RUN_IN_SECONDS', 8);
export const HIDDEN_MINUTES = positiveNumber('HIDDEN_MINUTES', 5);
