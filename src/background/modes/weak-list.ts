import { WeakMap, WeakRef } from '../../host/platform.js';

/** Platform objects that are in use. To hold them would keep a dropped camera or sound going. */
export interface WeakList<Item> {
  add(item: Item): void;
  has(item: Item): boolean;
  /** With no test, whether any is left. */
  some(accepts?: (item: Item) => boolean): boolean;
}

/**
 * An item leaves when it is found to be over. Reading a weak reference keeps its item alive for a
 * while, so a search starts at the newest, reads no more than it must, and reads none twice in vain.
 */
export function createWeakList<Item extends object>(
  isOver: (item: Item) => boolean,
): WeakList<Item> {
  const references: { deref(): Item | undefined }[] = [];
  const members = WeakMap && new WeakMap<Item, true>();
  const has = (item: Item): boolean => members?.has(item) === true;

  return {
    has,
    add(item) {
      if (has(item)) return;
      members?.set(item, true);
      references.push(WeakRef === undefined ? { deref: () => item } : new WeakRef(item));
    },
    some(accepts = () => true) {
      for (let index = references.length - 1; index >= 0; index--) {
        const item = references[index]!.deref();
        if (item === undefined || isOver(item)) {
          references.splice(index, 1);
          members?.delete(item!);
        } else if (accepts(item)) {
          return true;
        }
      }
      return false;
    },
  };
}
