// Pictures are compared by the direction of their edges, which survives a change of light, film or season.
import type { Size } from '../../geo/affine.ts';
import type { Window } from '../../geo/window.ts';
import { blur, type Grey } from './grey.ts';

/** An image with a complex number for each pixel. `data` alternates real and imaginary parts. */
export interface Edges extends Size {
  readonly data: Float32Array;
}

/** The square of a gradient of 2 grey levels a pixel. Fainter gradients are mostly noise, and get less weight. */
const FAINT = 4;

/**
 * The edge direction at each pixel. Each gradient g, as a complex number, becomes g²/(|g|² + 4). Squaring makes a dark-
 * to-light edge the same as a light-to-dark one.
 */
export function edgesOf(picture: Grey<Float32Array>): Edges {
  const { width, height, data: grey } = blur(picture);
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

/** Subtracts the mean edge direction in place, so that a grid of streets does not match every other grid. */
export function centred(edges: Edges): Edges {
  const { data } = edges;
  for (const part of [0, 1]) {
    let sum = 0;
    for (let i = part; i < data.length; i += 2) sum += data[i]!;
    for (let i = part; i < data.length; i += 2) data[i]! -= sum / (data.length / 2);
  }
  return edges;
}

/** The mean agreement per pixel between two edge images of the same size, within a window. */
export function agreement(a: Edges, b: Edges, { x, y, width, height }: Window): number {
  let sum = 0;
  for (let row = y; row < y + height; row++) {
    for (let i = 2 * (row * a.width + x); i < 2 * (row * a.width + x + width); i++) sum += a.data[i]! * b.data[i]!;
  }
  return sum / (width * height);
}
