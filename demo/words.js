export const seconds = (ms) => `${(ms / 1000).toFixed(1)} s`;

export const count = (amount, noun) =>
  `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
