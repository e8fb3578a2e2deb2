import { writeFileSync } from 'node:fs';

const COLOURS = { chromium: '#2563eb', firefox: '#d9730d', webkit: '#0f8558' };
const TICKS = [0.1, 0.2, 0.5, 1, 2, 5, 10];
const LEFT = 345;
const ROW = 54;
const TOP = 56;

/** A bar that would leave the axis stops at its end. Its label still gives the ratio. */
function xOf(ratio) {
  const shown = Math.min(Math.max(ratio, TICKS[0]), TICKS.at(-1));
  return Math.round(LEFT + 200 * Math.log10(shown / TICKS[0]));
}

const text = (x, y, content, anchor = 'start', fill = '#1a1d24') =>
  `<text x="${x}" y="${y}" text-anchor="${anchor}" fill="${fill}">${content}</text>`;

/** Bars on a logarithmic axis that start at 1, so that a loss points left. */
export function saveChart(path, engines, results) {
  const bottom = TOP + results.length * ROW;
  const parts = [text(12, 22, 'Native’s cost / ours (logarithmic; right of 1 is cheaper)')];
  engines.forEach((engine, index) => {
    parts.push(text(xOf(0.5) + 90 * index, 22, `■ ${engine}`, 'start', COLOURS[engine]));
  });
  for (const tick of TICKS) {
    const stroke = tick === 1 ? '#1a1d24' : '#e3e5ea';
    parts.push(`<path d="M${xOf(tick)} ${TOP - 8}V${bottom}" stroke="${stroke}"/>`);
    parts.push(text(xOf(tick), TOP - 14, `${tick}×`, 'middle'));
  }
  results.forEach(({ title, ratios }, row) => {
    parts.push(text(12, TOP + row * ROW + 25, title));
    ratios.forEach((ratio, index) => {
      const y = TOP + row * ROW + index * 14;
      const [from, to] = [xOf(Math.min(ratio, 1)), xOf(Math.max(ratio, 1))];
      const fill = COLOURS[engines[index]];
      parts.push(`<rect x="${from}" y="${y}" width="${to - from}" height="12" fill="${fill}"/>`);
      parts.push(text(to + 4, y + 10, ratio.toFixed(2), 'start', fill));
    });
  });
  writeFileSync(
    path,
    `<svg xmlns="http://www.w3.org/2000/svg" width="790" height="${bottom + 8}" font-family="sans-serif" font-size="12">\n` +
      `<rect width="100%" height="100%" fill="#fff"/>\n${parts.join('\n')}\n</svg>\n`,
  );
}
