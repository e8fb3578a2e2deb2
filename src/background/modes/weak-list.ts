import { WeakRef } from '../../host/platform.js';

/** Platform objects that we have seen. To hold them would keep a dropped camera or sound going. */
export interface WeakList<Item> {
  add(item: Item): void;
  some(accepts: (item: Item) => boolean): boolean;
}

export function createWeakList<Item extends object>(): WeakList<Item> {
  let references: { deref(): Item | undefined }[] = [];

  function some(accepts: (item: Item) => boolean): boolean {
    references = references.filter((reference) => reference.deref() !== undefined);
    return references.some((reference) => accepts(reference.deref()!));
  }

  return {
    some,
    add(item) {
      if (some((known) => known === item)) return;
      references.push(WeakRef === undefined ? { deref: () => item } : new WeakRef(item));
    },
  };
}
