// Converts a picture's sample values so that QGIS draws it as GIMP showed it.

import type { Conversion } from '../../formats/headers/image-header.ts';
import { type Decoded, mapRows } from './decoded.ts';

/** Converts a linear light value to sRGB. Both run from 0 to 1. */
function linearToSrgb(light: number): number {
  return light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055;
}

/** The image converted from linear light to sRGB, or reduced to 8 bits, or both, as the conversion asks. */
export function withToneConversion(image: Decoded, { linear, eightBit }: Conversion): Decoded {
  const { bands, alpha, max: sourceMax } = image.format;
  const max = eightBit ? 255 : sourceMax;
  const lookupTableFor = (curve: (value: number) => number): Uint16Array =>
    Uint16Array.from({ length: sourceMax + 1 }, (_, value) => Math.round(max * curve(value / sourceMax)));
  // Alpha is a plain fraction, so it is rescaled without the sRGB curve.
  const rescaled = lookupTableFor((value) => value);
  const colour = linear ? lookupTableFor(linearToSrgb) : rescaled;
  return mapRows(image, { ...image.format, max }, (row, into) => {
    for (let i = 0; i < row.length; i++) into[i] = colour[row[i]!]!;
    for (let i = bands - 1; alpha && i < row.length; i += bands) into[i] = rescaled[row[i]!]!;
  });
}
