/** More than a page is likely to have stacks. Past it, all results are forgotten. */
const MAX_RESULTS = 10_000;

/** For reading stacks, which is slow and would be done again at each run of each timer. */
export function remember(read: (text: string) => string): (text: string) => string {
  const results = new Map<string, string>();
  return (text) => {
    if (results.size > MAX_RESULTS) results.clear();
    if (!results.has(text)) results.set(text, read(text));
    return results.get(text)!;
  };
}
