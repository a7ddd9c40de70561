// The wizard's styled lines, to and from plain text.
import { theme } from '../../src/wizard/ui/theme.ts';

export const lineOf = (text) => [theme.plain(text)];
export const linesOf = (...texts) => texts.map(lineOf);
export const textOf = (line) => line.map(({ text }) => text).join('');
/** The text of each line, without the spaces at its end. */
export const shown = (lines) => lines.map((line) => textOf(line).trimEnd());
/** Lines that say whose they are: `a1`, `a2` and so on. */
export const numbered = (name, count) => Array.from({ length: count }, (_, row) => lineOf(`${name}${row + 1}`));
