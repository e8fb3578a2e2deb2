let digits: Map<string, number> | undefined;

/** Every digit of every numbering system that the engine knows. */
function listDigits(): Map<string, number> {
  const entries = (Intl.supportedValuesOf?.('numberingSystem') ?? []).flatMap((system) => {
    const format = new Intl.NumberFormat(`en-u-nu-${system}`, { useGrouping: false });
    return [...format.format(9876543210)].map((digit, index) => [digit, 9 - index] as const);
  });
  return new Map(entries);
}

/**
 * Lower case, with plain digits, signs and spaces, and without direction marks or accents. Not
 * `normalize('NFKC')`, which would read "10²" as 102.
 */
export function normalize(text: string): string {
  return text
    .replace(/[！-～]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .replace(/[^\P{Nd}\d]/gu, (digit) => `${(digits ??= listDigits()).get(digit) ?? digit}`)
    .toLowerCase()
    .normalize('NFD')
    .replace(/\p{Cf}|[\u0300-\u036f]/gu, '')
    .replace(/\s+/g, ' ')
    .replace(/−/g, '-')
    .replace(/’/g, "'");
}
