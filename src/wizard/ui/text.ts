// Lines of styled text: measuring, padding, wrapping and joining them.

import stringWidth from 'string-width';
import wrapAnsi from 'wrap-ansi';
import { printable } from '../../common/text.ts';
import { type Paint, type Span, theme } from './theme.ts';

export type Line = readonly Span[];

/** Longer lines of prose are hard to read, however wide the window is. */
const WIDEST_PARAGRAPH = 110;
/** Latin letters and the wizard's own symbols, which all take one column each. */
const ONE_COLUMN_EACH = /^[ -\u02ff←↑↓→…’✓✗◆•]*$/;

/** The number of terminal columns that some text takes. */
export function textWidth(text: string): number {
  return ONE_COLUMN_EACH.test(text) ? text.length : stringWidth(text);
}

export function lineWidth(line: Line): number {
  return line.reduce((sum, { text }) => sum + textWidth(text), 0);
}

export function widestLine(lines: readonly Line[]): number {
  return lines.reduce((widest, line) => Math.max(widest, lineWidth(line)), 0);
}

export function spaces(count: number): Span {
  return theme.plain(' '.repeat(Math.max(0, count)));
}

export function padEnd(line: Line, width: number): Line {
  return [...line, spaces(width - lineWidth(line))];
}

export function padStart(line: Line, width: number): Line {
  return [spaces(width - lineWidth(line)), ...line];
}

export function centre(line: Line, width: number): Line {
  return padEnd([spaces(Math.floor((width - lineWidth(line)) / 2)), ...line], width);
}

export function indent(lines: readonly Line[], columns = 2): Line[] {
  return lines.map((line) => [spaces(columns), ...line]);
}

/** Puts `right` against the right edge of the line, or leaves it out if both do not fit. */
export function leftAndRight(left: Line, right: Line, width: number): Line {
  const gap = width - lineWidth(left) - lineWidth(right);
  return gap >= 2 ? [...left, spaces(gap), ...right] : left;
}

/** The first of the alternatives that fits the width, or else the last. */
export function firstThatFits(alternatives: readonly Line[], width: number): Line {
  return alternatives.find((line) => lineWidth(line) <= width) ?? alternatives.at(-1) ?? [];
}

/** Two columns of lines. The right one starts at column `rightStart`. */
export function sideBySide(left: readonly Line[], right: readonly Line[], rightStart: number): Line[] {
  return Array.from({ length: Math.max(left.length, right.length) }, (_, row) => [
    ...padEnd(left[row] ?? [], rightStart),
    ...(right[row] ?? []),
  ]);
}

export function wrap(text: string, width: number): string[] {
  const safe = printable(text);
  return textWidth(safe) <= width ? [safe] : wrapAnsi(safe, width, { hard: true }).split('\n');
}

/** Wrapped text, indented by two columns. A `symbol` stands in that margin on the first line. */
export function paragraph(text: string, width: number, paint: Paint = theme.plain, symbol = spaces(1)): Line[] {
  if (text === '') return [];
  const lines = wrap(text, Math.min(WIDEST_PARAGRAPH, width - 2));
  return lines.map((line, row) => [row === 0 ? symbol : spaces(1), spaces(1), paint(line)]);
}

export function sentencesOf(text: string): string[] {
  return text.split(/(?<=[.?]) (?=\S)/);
}

/** Draws as many whole sentences of `text` as fit in `rows`. Only a first sentence that is too long is cut. */
export function wholeSentences(text: string, rows: number, draw: (text: string) => Line[]): Line[] {
  const sentences = sentencesOf(text);
  for (let kept = sentences.length; kept > 1; kept--) {
    const lines = draw(sentences.slice(0, kept).join(' '));
    if (lines.length <= rows) return lines;
  }
  return draw(sentences[0] ?? '').slice(0, rows);
}

function takeColumns(characters: readonly string[], width: number): string[] {
  const taken: string[] = [];
  let used = 0;
  for (const character of characters) {
    used += textWidth(character);
    if (used > width) break;
    taken.push(character);
  }
  return taken;
}

/** Shortens a name in its middle, since tiles differ at the end of their names and layers at the start. */
export function shorten(name: string, width: number): string {
  const safe = printable(name);
  if (textWidth(safe) <= width) return safe;
  const characters = [...safe];
  const start = takeColumns(characters, Math.floor((width - 1) / 3)).join('');
  const end = takeColumns(characters.reverse(), width - 1 - textWidth(start)).reverse();
  return `${start}…${end.join('')}`;
}
