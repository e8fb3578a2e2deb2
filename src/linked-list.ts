/* A list whose items leave in constant time. It stands in for `Set`, a name that the page may take. */

/** The links form a circle, which starts and ends at the list itself. */
export interface Link<Item> {
  readonly item: Item;
  previous: Link<Item>;
  next: Link<Item>;
}

export type List<Item> = Link<Item>;

export function createList<Item>(): List<Item> {
  const list = { item: undefined, previous: undefined, next: undefined } as unknown as List<Item>;
  return (list.previous = list.next = list);
}

export function append<Item>(list: List<Item>, item: Item): Link<Item> {
  const link = { item, previous: list.previous, next: list };
  return (list.previous = link.previous.next = link);
}

export const isLinked = (link: Link<unknown>): boolean => link.next !== link;

/** A second call does nothing. */
export function unlink(link: Link<unknown>): void {
  link.previous.next = link.next;
  link.next.previous = link.previous;
  link.previous = link.next = link;
}

/** Oldest first, and only those before `end`. */
export function linksOf<Item>(list: List<Item>, end = list): Link<Item>[] {
  const links: Link<Item>[] = [];
  for (let link = list.next; link !== end; link = link.next) links.push(link);
  return links;
}
