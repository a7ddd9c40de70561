// Draws terminal screens, given as lines with ANSI colour codes, side by side in one SVG.

const CELL = { width: 8.4, height: 18 };
const COLUMNS = 80;
const PADDING = 14;
const GAP = 12;
const BACKGROUND = '#16181d';
const FOREGROUND = '#d7dae0';
const DIM = '#858b98';
const FONTS = "ui-monospace, 'Cascadia Mono', Menlo, Consolas, 'DejaVu Sans Mono', monospace";

/** What each ANSI code that the wizard uses does to the style. */
const CODES = {
  1: { bold: true },
  2: { dim: true },
  7: { inverse: true },
  22: { bold: false, dim: false },
  27: { inverse: false },
  31: { colour: '#f47067' },
  32: { colour: '#57c77f' },
  35: { colour: '#d98fe8' },
  36: { colour: '#4cc5e0' },
  90: { colour: DIM },
  39: { colour: undefined },
};

const ESCAPE = '\x1b';

/** Splits a line into runs of one style, each with the column that it starts at. */
function runsOf(line) {
  const runs = [];
  let style = {};
  let column = 0;
  for (const part of `${ESCAPE}[39m${line}`.split(`${ESCAPE}[`).slice(1)) {
    const [, code, letter, text] = /^([\d;?]*)([a-zA-Z])(.*)$/s.exec(part);
    if (letter === 'm') style = { ...style, ...CODES[code] };
    runs.push({ ...style, column, text });
    column += text.length;
  }
  return runs;
}

const x = (column) => Number((PADDING + column * CELL.width).toFixed(1));
const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

/** Every word is given its own position and width, so that the columns line up in any monospace font. */
function drawRun({ text, column, colour, bold, dim, inverse }, row) {
  const top = PADDING + row * CELL.height;
  const ink = colour ?? (dim ? DIM : FOREGROUND);
  const widthOf = (characters) => (characters.length * CELL.width).toFixed(1);
  const style = `fill="${inverse ? BACKGROUND : ink}"${bold ? ' font-weight="bold"' : ''}`;
  const words = [...text.matchAll(/\S+(?: \S+)*/g)].map(
    ({ 0: word, index }) =>
      `<text x="${x(column + index)}" y="${top + 13}" textLength="${widthOf(word)}" ${style}>${escaped(word)}</text>`,
  );
  const box = `<rect x="${x(column)}" y="${top}" width="${widthOf(text)}" height="${CELL.height}" fill="${ink}"/>`;
  return (inverse && text ? box : '') + words.join('');
}

/** `rowsOfScreens` lists the screens of each row of the picture. A screen is a list of lines. */
export function screensToSvg(rowsOfScreens, title) {
  const screenWidth = COLUMNS * CELL.width + 2 * PADDING;
  const panels = [];
  let top = 0;
  for (const screens of rowsOfScreens) {
    const height = Math.max(...screens.map((lines) => lines.length)) * CELL.height + 2 * PADDING;
    for (const [index, lines] of screens.entries()) {
      panels.push(
        `<g transform="translate(${index * (screenWidth + GAP)} ${top})">`,
        `<rect width="${screenWidth}" height="${height}" rx="8" fill="${BACKGROUND}"/>`,
        ...lines
          .map((line, row) =>
            runsOf(line)
              .map((run) => drawRun(run, row))
              .join(''),
          )
          .filter(Boolean),
        '</g>',
      );
    }
    top += height + GAP;
  }
  const width = Math.max(...rowsOfScreens.map((screens) => screens.length)) * (screenWidth + GAP) - GAP;
  const root = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${top - GAP}" font-family="${FONTS}" font-size="14">`;
  return [root, `<title>${title}</title>`, ...panels, '</svg>', ''].join('\n');
}
