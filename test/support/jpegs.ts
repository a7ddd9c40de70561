// JPEGs from libjpeg's own tools, with jpegtran as the judge of a split.

import { expect } from 'vitest';
import { randomFrom } from '../../scripts/random.js';
import { InputError } from '../../src/common/errors.ts';
import { samplesOf } from './pictures.ts';
import { outputOf, runProgram } from './programs.ts';
import { Sandbox, world } from './sandbox.ts';

/** Detail of every fineness, with steps in brightness that an optimised table has no code for within a row. */
export function photo(width, height, kind = 'P6') {
  const { whole } = randomFrom(width);
  const bands = kind === 'P6' ? 3 : 1;
  const shade = (x, y, band) => (200 * x) / width + 12 * Math.sin(y / 3 + band) + whole(12, 12 + (x % 30));
  return Buffer.concat([Buffer.from(`${kind} ${width} ${height} 255\n`), samplesOf(width, height, shade, bands)]);
}

export const cjpeg = (flags, input) => outputOf(['cjpeg', ...flags.split(' ').filter(Boolean)], { input });
export const tileOf = (bytes) => new Sandbox({ 'A-1.jpg': bytes, 'A-1.jgw': world(1000.5, 8999.5, 1) });

/** jpegtran writes the coefficients again in one standard way, so equal bytes mean equal coefficients. */
export function expectSameCoefficients(box, pieces, sourceMayWarn = /^$/) {
  const lines = pieces.map(
    ({ piece, source, crop }) =>
      `jpegtran -copy none ${piece} >ours; jpegtran -copy none -crop ${crop} ${source} >theirs 2>>warnings
       test -s ours && cmp -s ours theirs || echo ${piece}`,
  );
  const { stdout, stderr } = runProgram(['sh'], { cwd: box.dir, input: lines.join('\n') });
  expect([stdout, stderr]).toEqual(['', '']);
  for (const warning of box.read('warnings').split('\n')) expect(warning).toMatch(sourceMayWarn);
}

export async function expectAsJpegtran(box, flags, [stepX, stepY], count) {
  const { code, tiles } = await box.json(`cut -b A-1 ${flags} -y`);
  expect([code, tiles[0].segments.length]).toEqual([0, count]);
  const pieces = tiles[0].segments.map(({ image, col, row, width, height }) => ({
    piece: image,
    source: 'A-1.jpg',
    crop: `${width}x${height}+${(col - 1) * stepX}+${(row - 1) * stepY}`,
  }));
  expectSameCoefficients(box, pieces);
}

/** With one byte changed, added or lost, a marker put in, or its end cut off. */
function damaged(original, { whole, pick, chance }) {
  const at = whole(chance(0.3) ? 20 : original.indexOf(Buffer.from([0xff, 0xda])), original.length - 1);
  const inserted = pick([[original[at] ^ (1 << whole(0, 7))], [whole(0, 255)], [0xff, whole(0xc0, 0xdf)], []]);
  const rest = chance(0.1) ? original.length : at + pick([1, 1, 1, 0, 9]);
  return Buffer.concat([original.subarray(0, at), Buffer.from(inserted), original.subarray(rest)]);
}

/** Each damaged copy of a `sound` JPEG is refused by `split`, or else gives the very piece that jpegtran does. */
export async function fuzz(split, sound, usualCount, sourceMayWarn?) {
  const box = new Sandbox();
  const [count, pieces] = [Number(process.env.FUZZ ?? usualCount), []];
  for (let seed = 1; seed <= count; seed++) {
    const random = randomFrom(seed);
    const [source, piece] = [`${seed}.jpg`, `${seed}-piece.jpg`];
    box.put({ [source]: damaged(random.pick(sound), random) });
    const wanted = [{ file: box.path(piece), window: { x: 32, y: 16, width: 32, height: 32 } }];
    const error = await split(box.path(source), wanted, () => {}).catch((thrown) => thrown);
    if (error) expect(error, source).toBeInstanceOf(InputError);
    else pieces.push({ piece, source, crop: '32x32+32+16' });
  }
  expectSameCoefficients(box, pieces, sourceMayWarn);
  expect(Math.min(pieces.length, count - pieces.length)).toBeGreaterThan(20);
}
