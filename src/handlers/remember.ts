/** Formatters are slow to make, so what they tell is kept for each locale. */
export function rememberByLocale<Facts>(
  learn: (locale: string | undefined) => Facts,
): typeof learn {
  const known = new Map<string | undefined, Facts>();
  return (locale) => known.get(locale) ?? known.set(locale, learn(locale)).get(locale)!;
}
