import { Box, Text } from 'ink';
import { createElement, type ReactElement } from 'react';
import type { Size } from '../geo/affine.ts';

export interface Mark {
  readonly char: string;
  readonly label: string;
  readonly color?: string;
  readonly bold?: boolean;
}

/** The room to leave at the right for the key to the marks. */
export const LEGEND_WIDTH = 20;

export function MapView({ lines, marks }: { lines: readonly string[]; marks: readonly Mark[] }): ReactElement {
  const width = lines[0]?.length ?? 0;
  const colour = (text: string): ReactElement | string => {
    const { color, bold } = marks.find(({ char }) => char === text[0]) ?? {};
    return color || bold ? createElement(Text, { color, bold }, text) : text;
  };
  const rows = Array.from({ length: Math.max(lines.length, marks.length) }, (_, row) => {
    const mark = marks[row];
    // Each run of one mark, with the gaps in it, is coloured as one.
    const runs = (lines[row] ?? '').padEnd(width).match(/ +|(.)(?:\1| )*/g) ?? [];
    const legend = mark ? ['    ', colour(mark.char), ` ${mark.label}`] : [];
    return createElement(Text, { wrap: 'truncate' }, '  ', ...runs.map(colour), ...legend);
  });
  return createElement(Box, { flexDirection: 'column' }, ...rows);
}

/** In a smaller window a map gives way to the list. */
export function hasRoomForMap({ size }: { size: Size }): boolean {
  return size.width >= 50 && size.height >= 22;
}
