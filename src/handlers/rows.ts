import type { Field } from './field.js';

/** Returns a function that gives each `[]` inside a path its index. A repeated key starts a row. */
export function createRowNumbering(): (field: Field) => string {
  const lists = new Map<string, { index: number; keys: Set<string> }>();

  return ({ name, continuesRow }) => {
    let path = name;
    for (let match; (match = /^(.+?)\[]([.[].+)/.exec(path)); ) {
      const [, list, key] = match as unknown as [string, string, string];
      if (!lists.has(list)) lists.set(list, { index: 0, keys: new Set() });
      const row = lists.get(list)!;
      if (row.keys.has(key) && !key.includes('[]') && continuesRow !== true) {
        row.index++;
        row.keys.clear();
      }
      row.keys.add(key);
      path = `${list}[${row.index}]${key}`;
    }
    return path;
  };
}
