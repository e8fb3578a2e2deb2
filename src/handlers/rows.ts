import type { Field } from './field.js';

interface Row {
  index: number;
  readonly keys: Set<string>;
  lastKey?: string;
}

/**
 * Returns a function that gives each `[]` inside a path its index. A repeated key starts a row, and
 * the rows follow those that a list already has.
 */
export function createRowNumbering(countItems: (list: string) => number): (field: Field) => string {
  const rows = new Map<string, Row>();

  return ({ name, continuesRow }) => {
    let path = name;
    for (let match; (match = /^(.+?)\[]([.[].+)/.exec(path));) {
      const [, list, rest] = match as unknown as [string, string, string];
      const key = rest.split('[]')[0]!;
      const row = rows.get(list) ?? { index: countItems(list), keys: new Set() };
      const isNextItem = key !== rest && key === row.lastKey;
      if (row.keys.has(key) && !isNextItem && continuesRow !== true) {
        row.index++;
        row.keys.clear();
      }
      row.keys.add((row.lastKey = key));
      rows.set(list, row);
      path = `${list}[${row.index}]${rest}`;
    }
    return path;
  };
}
