// Full-size tiles of generated ground, and checks on what is cut from them.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import sharp from 'sharp';
import { makeGround } from '../../scripts/ground.js';
import { run } from './measure.js';

export const [WIDTH, HEIGHT] = [4800, 7200];
export const CELLS = Array.from({ length: 16 }, (_, i) => [i % 4, i >> 2]);
const jpegs = new Map();

export function writeWorld(file, col, row) {
  fs.writeFileSync(file, `0.4\n0\n0\n-0.4\n${18835200.2 + 1920 * col}\n${-5627520.2 - 2880 * row}\n`);
}

export async function makeTile(dir, name = 'A-1', col = 0, row = 0, seed = 1) {
  if (!jpegs.has(seed))
    jpegs.set(seed, await (await makeGround(WIDTH, HEIGHT, seed))().jpeg({ quality: 90 }).toBuffer());
  fs.writeFileSync(path.join(dir, `${name}.jpg`), jpegs.get(seed));
  writeWorld(path.join(dir, `${name}.jgw`), col, row);
}

const thumbnail = (image) => image.resize(60, 90, { fit: 'fill' }).removeAlpha().raw().toBuffer();

/** There are `count` images whose names fit, and `sample` shows that window of the tile A-1. */
export async function expectPieces(dir, pattern, count, sample, [left, top, width, height]) {
  assert.equal(fs.readdirSync(dir, { recursive: true }).filter((name) => pattern.test(name)).length, count);
  const [ours, tile] = await Promise.all([
    thumbnail(sharp(fs.readFileSync(path.join(dir, sample)))),
    thumbnail(sharp(jpegs.get(1)).extract({ left, top, width, height })),
  ]);
  const gap = ours.reduce((sum, value, i) => sum + Math.abs(value - tile[i]), 0) / ours.length;
  assert.ok(gap < 3, `${sample} differs from its ground by ${gap}`);
}

export async function expectCorner(dir, file, corner) {
  const { geoTransform } = JSON.parse((await run(['gdalinfo', '-json', file], dir)).output);
  assert.ok(Math.hypot(geoTransform[0] - corner[0], geoTransform[3] - corner[1]) < 1e-4, `${file} is out of place`);
}

/** Cell 2,3 of A-1: its window, and its corner on the map. */
export const SAMPLE = { window: [1200, 3600, 1200, 1800], corner: [18835200 + 480, -5627520 - 1440] };
