// JPEGs from libjpeg's own tools, with jpegtran as the judge of a split.
import { execFileSync } from 'node:child_process';
import { expect } from 'vitest';
import { randomFrom } from '../../scripts/random.js';
import { Sandbox, world } from './sandbox.ts';

/** Detail of every fineness, with steps in brightness that an optimised table has no code for within a row. */
export function photo(width, height, kind = 'P6') {
  const { whole } = randomFrom(width);
  const bands = kind === 'P6' ? 3 : 1;
  const shade = (_, i) => {
    const [x, y] = [Math.floor(i / bands) % width, Math.floor(i / bands / width)];
    return (200 * x) / width + 12 * Math.sin(y / 3 + (i % bands)) + whole(12, 12 + (x % 30));
  };
  return Buffer.concat([
    Buffer.from(`${kind} ${width} ${height} 255\n`),
    Uint8Array.from({ length: width * height * bands }, shade),
  ]);
}

export const cjpeg = (flags, input) =>
  execFileSync('cjpeg', flags.split(' ').filter(Boolean), { input, maxBuffer: 1e8 });
export const tileOf = (bytes) => new Sandbox({ 'A-1.jpg': bytes, 'A-1.jgw': world(1000.5, 8999.5, 1) });
/** jpegtran writes the coefficients again in one standard way, so equal bytes mean equal coefficients. */
export const coefficients = (file, ...flags) =>
  execFileSync('jpegtran', ['-copy', 'none', ...flags, file], { maxBuffer: 1e8 });

export async function expectAsJpegtran(box, flags, [stepX, stepY], count) {
  const { code, tiles } = await box.json(`cut -b A-1 ${flags} -y`);
  expect([code, tiles[0].segments.length]).toEqual([0, count]);
  for (const { image, col, row, width, height } of tiles[0].segments) {
    const crop = `${width}x${height}+${(col - 1) * stepX}+${(row - 1) * stepY}`;
    expect(coefficients(box.path(image)).equals(coefficients(box.path('A-1.jpg'), '-crop', crop)), image).toBe(true);
  }
}

/** With one byte changed, added or lost, a marker put in, or its end cut off. */
export function damaged(original, { whole, pick, chance }) {
  const at = whole(chance(0.3) ? 20 : original.indexOf(Buffer.from([0xff, 0xda])), original.length - 1);
  const inserted = pick([[original[at] ^ (1 << whole(0, 7))], [whole(0, 255)], [0xff, whole(0xc0, 0xdf)], []]);
  const rest = chance(0.1) ? original.length : at + pick([1, 1, 1, 0, 9]);
  return Buffer.concat([original.subarray(0, at), Buffer.from(inserted), original.subarray(rest)]);
}
