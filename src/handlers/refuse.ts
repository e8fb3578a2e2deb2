const LONGEST_QUOTE = 60;

export function refuse(message: string, options?: ErrorOptions): never {
  throw new TypeError(message, options);
}

export function quote(text: string): string {
  return text.length > LONGEST_QUOTE ? `"${text.slice(0, LONGEST_QUOTE)}…"` : `"${text}"`;
}
