/* The little that the core needs of `Math`, whose name the page may have taken. */

export const min = (a: number, b: number): number => (b < a ? b : a);

export const max = (a: number, b: number): number => (b > a ? b : a);

export const abs = (value: number): number => max(value, -value);

/** For finite numbers. */
export function ceil(value: number): number {
  const whole = value - (value % 1);
  return whole < value ? whole + 1 : whole;
}

export const round = (value: number): number => ceil(value - 0.5);
