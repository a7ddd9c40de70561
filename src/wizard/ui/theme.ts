// Every colour and symbol that the wizard uses. Colour only repeats what a symbol or a word already says.

import type { TextProps } from 'ink';
import { printable } from '../../common/text.ts';

export type Style = Omit<TextProps, 'children' | 'wrap'>;

/** A run of text in one style. It holds no control codes. */
export interface Span {
  readonly text: string;
  readonly style: Style;
}

/** Gives text one of the theme's styles. */
export type Paint = (text: string) => Span;

function paint(style: Style): Paint {
  return (text) => ({ text: printable(text), style });
}

// These are the terminal's own named colours, so they follow the user's palette. Doubts are magenta rather than the
// customary yellow, which cannot be read on a light background.
const ACCENT = 'cyan';

export const theme = {
  plain: paint({}),
  /** Questions, and the numbers that matter. */
  strong: paint({ bold: true }),
  /** Borders and secondary text. */
  dim: paint({ dimColor: true }),
  /** The row that the cursor is on, and the key that answers the question. */
  current: paint({ color: ACCENT, bold: true }),
  /** The whole of the grid cell that the cursor is on. */
  currentCell: paint({ color: ACCENT, inverse: true }),
  done: paint({ color: 'green' }),
  doubt: paint({ color: 'magenta' }),
  error: paint({ color: 'red' }),
};

/** Two pixels of a picture, one above the other, in one character. Each colour is `#rrggbb`. */
export function pixelPair(upper: string, lower: string): Span {
  return { text: '▀', style: { color: upper, backgroundColor: lower } };
}

/** Marks the part of a name that the filter matched, and keeps its colour. */
export function asMatch({ text, style }: Span): Span {
  return { text, style: { color: style.color, bold: true, underline: true } };
}

/** `common/plain-characters.ts` has the ASCII stand-in for each. */
export const SYMBOL = {
  question: '◆',
  pointer: '>',
  done: '✓',
  notice: '•',
  doubt: '!',
  error: '✗',
} as const;
