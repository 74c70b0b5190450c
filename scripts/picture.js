// Draws docs/inspector.svg from the inspector's real screen. Run it after a build: npm run picture
import { writeFileSync } from 'node:fs';
import { openTerminal } from '../test/support/terminal.js';

const [COLUMNS, ROWS] = [120, 40];
const CELL = { width: 8.4, height: 17, margin: 10 };
const [BACKGROUND, FOREGROUND] = ['#1b1e24', '#d6dae0'];
const BASIC = ['#1b1e24', '#f0626e', '#7fc572', '#e2b95c', '#5ba7f0', '#c678dd', '#4fb8c4', '#d6dae0'];

function colourOf(cell) {
  if (cell.isFgDefault()) return FOREGROUND;
  const index = cell.getFgColor();
  if (index < 16) return BASIC[index % 8];
  const levels = [36, 6, 1].map((step) => Math.floor((index - 16) / step) % 6);
  return `rgb(${levels.map((level) => level && 55 + 40 * level)})`;
}

/** Cells of one style, each with its column, since fonts differ in the width of their symbols. */
function runsOf(line) {
  const runs = [];
  for (let column = 0; column < COLUMNS; column++) {
    const cell = line.getCell(column);
    const style = {
      colour: colourOf(cell),
      bold: !!cell.isBold(),
      dim: !!cell.isDim(),
      italic: !!cell.isItalic(),
      underline: !!cell.isUnderline(),
      inverse: !!cell.isInverse(),
    };
    if (JSON.stringify(runs.at(-1)?.style) !== JSON.stringify(style)) runs.push({ style, column, characters: [] });
    runs.at(-1).characters.push(cell.getChars() || ' ');
  }
  return runs;
}

const xOf = (column) => +(CELL.margin + column * CELL.width).toFixed(1);

const SHADE_OPACITIES = { '░': 0.22, '▒': 0.45, '▓': 0.7 };
const EIGHTHS = '▁▂▃▄▅▆▇█';

/** Blocks are drawn as rectangles, as terminals do, since a font's own leave seams between the cells. */
function blocksOf({ style, column, characters }, y) {
  return [...characters.join('').matchAll(/([▁-█░-▓])\1*/g)].map(({ 0: { length }, 1: block, index }) => {
    const height = Math.round(((EIGHTHS.indexOf(block) + 1 || 8) / 8) * CELL.height);
    const place = `x="${xOf(column + index)}" y="${y + CELL.height - height}" width="${(length * CELL.width).toFixed(1)}" height="${height}"`;
    return `<rect ${place} fill="${style.colour}" opacity="${SHADE_OPACITIES[block] ?? 1}"/>`;
  });
}

function drawn({ style, column, characters }, row) {
  const y = CELL.margin + row * CELL.height;
  const bar = `<rect x="${xOf(column)}" y="${y}" width="${(characters.length * CELL.width).toFixed(1)}" height="${CELL.height}" fill="${style.colour}"/>`;
  const marks = characters.flatMap((character, at) =>
    /[ ▁-█░-▓]/.test(character) ? [] : [{ character, x: xOf(column + at) }],
  );
  const looks = `${style.bold ? ' font-weight="bold"' : ''}${style.italic ? ' font-style="italic"' : ''}${style.underline ? ' text-decoration="underline"' : ''}${style.dim ? ' opacity=".6"' : ''}`;
  const spans = marks
    .map(({ character, x }) => `<text x="${x}">${({ '<': '&lt;', '&': '&amp;' })[character] ?? character}</text>`)
    .join('');
  const group =
    spans &&
    `<g transform="translate(0 ${y + 13})" fill="${style.inverse ? BACKGROUND : style.colour}"${looks}>${spans}</g>`;
  return (style.inverse ? bar : '') + blocksOf({ style, column, characters }, y).join('') + group;
}

const terminal = openTerminal(process.execPath, ['bin/aacscope.js', 'fixtures/tour.aac', '--frame', '122'], {
  columns: COLUMNS,
  rows: ROWS,
});
await terminal.shows('Frame 122 ');
terminal.type(`5${'l'.repeat(13)}`);
await terminal.shows('Band 12,');
await terminal.shows('1 bad');
const rows = Array.from({ length: ROWS }, (_, row) =>
  runsOf(terminal.screen.buffer.active.getLine(row))
    .map((run) => drawn(run, row))
    .join(''),
);
const size = `width="${xOf(COLUMNS) + CELL.margin}" height="${ROWS * CELL.height + 2 * CELL.margin}"`;
writeFileSync(
  'docs/inspector.svg',
  `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="14" shape-rendering="crispEdges">\n` +
    `<rect ${size} rx="6" fill="${BACKGROUND}"/>\n${rows.join('\n')}\n</svg>\n`,
);
terminal.child.kill();
