// A picture's values, turned into those that QGIS draws as GIMP showed them.

import type { Conversion } from '../../formats/headers/image-header.ts';
import { type Decoded, mapRows } from './decoded.ts';

/** From linear light to sRGB, both from 0 to 1. */
function linearToSrgb(light: number): number {
  return light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055;
}

export function withTones(image: Decoded, { linear, eightBit }: Conversion): Decoded {
  const { bands, alpha, max: from } = image.format;
  const max = eightBit ? 255 : from;
  const tableOf = (curve: (value: number) => number): Uint16Array =>
    Uint16Array.from({ length: from + 1 }, (_, value) => Math.round(max * curve(value / from)));
  // Alpha is a share, and has no curve.
  const rescaled = tableOf((value) => value);
  const colour = linear ? tableOf(linearToSrgb) : rescaled;
  return mapRows(image, { ...image.format, max }, (row, into) => {
    for (let i = 0; i < row.length; i++) into[i] = colour[row[i]!]!;
    for (let i = bands - 1; alpha && i < row.length; i += bands) into[i] = rescaled[row[i]!]!;
  });
}
