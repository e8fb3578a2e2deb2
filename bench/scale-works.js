/* This runs in the page. */
const nothing = () => {};

/** The same mixed order in every run. */
function shuffled(count) {
  const list = Array.from({ length: count }, (_, index) => index);
  let seed = 1;
  for (let index = count - 1; index > 0; index--) {
    seed = (seed * 48271) % 2147483647;
    const other = seed % (index + 1);
    [list[index], list[other]] = [list[other], list[index]];
  }
  return list;
}

export function setAndClear(count) {
  const order = shuffled(count);
  const delays = order.map((index) => 60_000 + ((index * 7919) % 60_000));
  const handles = new Array(count).fill(0);
  return {
    set() {
      for (let index = 0; index < count; index++)
        handles[index] = setTimeout(nothing, delays[index]);
    },
    clear() {
      for (let index = 0; index < count; index++) clearTimeout(handles[order[index]]);
    },
  };
}
