/** Each name's values, in the order in which they come. */
export function groupByName<Value>(entries: Iterable<[string, Value]>): Map<string, Value[]> {
  const groups = new Map<string, Value[]>();
  for (const [name, value] of entries) {
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name)!.push(value);
  }
  return groups;
}
