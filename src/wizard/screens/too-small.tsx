import { Text } from 'ink';
import type { ReactElement } from 'react';
import type { Size } from '../../geo/affine.ts';

const SMALLEST: Size = { width: 40, height: 16 };

export function isTooSmall({ width, height }: Size): boolean {
  return width < SMALLEST.width || height < SMALLEST.height;
}

/** Stands in for any screen while the window is too small to draw it. */
export function TooSmall(): ReactElement {
  return <Text>{`Make the window at least ${SMALLEST.width}×${SMALLEST.height}. Ctrl+C quits.`}</Text>;
}
