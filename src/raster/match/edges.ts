// What is compared is the direction of the edges, which survives a change of light, film or season.
import type { Size } from '../../geo/affine.ts';
import type { Window } from '../../geo/window.ts';
import { type Grey, softened } from './grey.ts';

/** A complex number for each pixel: real and imaginary parts in turn. */
export interface Edges extends Size {
  readonly data: Float32Array;
}

/** A gradient of 2 grey levels a pixel, squared. Fainter ones are mostly noise, and count for less. */
const FAINT = 4;

/** Each gradient g becomes g²/(|g|² + 4). Squaring makes dark-to-light the same as light-to-dark. */
export function edgesOf(picture: Grey<Float32Array>): Edges {
  const { width, height, data: grey } = softened(picture);
  const data = new Float32Array(2 * width * height);
  for (let y = 1; y < height - 1; y++) {
    for (let i = y * width + 1; i < (y + 1) * width - 1; i++) {
      const gx = grey[i + 1]! - grey[i - 1]!;
      const gy = grey[i + width]! - grey[i - width]!;
      const norm = gx * gx + gy * gy + FAINT;
      if (Number.isNaN(norm)) continue;
      data[2 * i] = (gx * gx - gy * gy) / norm;
      data[2 * i + 1] = (2 * gx * gy) / norm;
    }
  }
  return { width, height, data };
}

/** Takes away the prevailing direction, so that a grid of streets does not match every other grid. */
export function centred(edges: Edges): Edges {
  const { data } = edges;
  for (const part of [0, 1]) {
    let sum = 0;
    for (let i = part; i < data.length; i += 2) sum += data[i]!;
    for (let i = part; i < data.length; i += 2) data[i]! -= sum / (data.length / 2);
  }
  return edges;
}

/** How well two sets of edges of one size agree over a part of them, for each pixel. */
export function agreement(a: Edges, b: Edges, { x, y, width, height }: Window): number {
  let sum = 0;
  for (let row = y; row < y + height; row++) {
    for (let i = 2 * (row * a.width + x); i < 2 * (row * a.width + x + width); i++) sum += a.data[i]! * b.data[i]!;
  }
  return sum / (width * height);
}
