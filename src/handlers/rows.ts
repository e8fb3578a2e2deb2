/* Rows with no index, as in `rows[][qty]`. A key that repeats starts the next one. */
import { readYesOrNo } from './converters.js';
import { textOf } from './field.js';
import type { Field } from './field.js';

interface Cell {
  readonly key: string;
  readonly path: string;
  readonly field: Field;
  /** Whether it could be a ticked box whose hidden "no" ended the row before. */
  readonly mayContinue: boolean;
}

interface List {
  readonly firstIndex: number;
  /** Each row's first cell of each key. */
  readonly rows: Map<string, Cell>[];
  last?: Cell;
}

/** Whether an element holds the first two controls and not the third. */
function isGrouped(...cells: Cell[]): boolean {
  const [control, member, stranger] = cells.map(({ field }) => field.control ?? null);
  let around = control;
  while (around && !around.contains(member!)) around = around.parentElement;
  return around?.contains(stranger!) === false;
}

/**
 * A key that only some rows have, such as a checkbox's, may end one row or start the next. It is known
 * to end it if the last row ends with it too, or if the form's markup says so.
 */
function findUnplaced({ rows }: List): Cell[] {
  const counts = new Map<string, number>();
  for (const row of rows) for (const key of row.keys()) counts.set(key, (counts.get(key) ?? 0) + 1);
  const cells = rows.map((row) => [...row.values()]);
  const endOf = (row: Cell[]): Cell[] =>
    row.slice(row.map(({ key }) => counts.get(key)).lastIndexOf(rows.length) + 1 || 1);
  const endingKeys = new Set(endOf(cells.at(-1)!).map(({ key }) => key));

  return cells.slice(1).flatMap(([next], index) => {
    const row = cells[index]!;
    if (next!.mayContinue && counts.size > 1) return next!;
    return endOf(row).filter(
      (cell) => !endingKeys.has(cell.key) && !isGrouped(cell, row[0]!, next!),
    );
  });
}

/** The rows follow those that a list already has. */
export function createRowNumbering(countItems: (list: string) => number): {
  /** Returns the field's name, with an index for each `[]` inside it. */
  number(field: Field): string;
  /** The paths whose values could as well be in another row. */
  listUnplaced(): string[];
} {
  const lists = new Map<string, List>();

  function number(field: Field): string {
    let path = field.name;
    for (let match; (match = /^(.+?)\[]([.[].+)/.exec(path));) {
      const [, name, rest] = match as unknown as [string, string, string];
      const key = rest.split('[]')[0]!;
      const list = lists.get(name) ?? { firstIndex: countItems(name), rows: [new Map()] };
      const { firstIndex, rows, last }: List = list;
      const isRepeat = key === last?.key;
      const continues = field.continuesRow === true || (isRepeat && key !== rest);
      if (rows.at(-1)!.has(key) && !continues) rows.push(new Map());
      const row = `${name}[${firstIndex + rows.length - 1}]`;
      const mayContinue =
        isRepeat &&
        field.kind === undefined &&
        readYesOrNo(textOf(last.field)) === false &&
        readYesOrNo(textOf(field)) === true;
      const cell = { key, path: row + key, field, mayContinue };
      if (!rows.at(-1)!.has(key)) rows.at(-1)!.set(key, cell);
      lists.set(name, { firstIndex, rows, last: cell });
      path = row + rest;
    }
    return path;
  }
  const listUnplaced = (): string[] =>
    [...lists.values()].flatMap(findUnplaced).map(({ path }) => path);
  return { number, listUnplaced };
}
