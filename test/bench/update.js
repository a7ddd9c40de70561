import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import sharp from 'sharp';
import { makeGround } from '../../scripts/ground.js';
import { checked, ours, race, ratio } from './measure.js';

const [COLUMNS, ROWS, SIDE, EXPORTS] = [40, 25, 160, 20];
/** Bytes after a JPEG's end cost nothing to cut, but as much to fingerprint as a real canvas's do. */
const EXPORT_BYTES = 100e6;

export default async function update(dir) {
  const ground = await makeGround(4 * SIDE, 4 * SIDE, 1);
  const tile = await ground().resize(SIDE).jpeg().toBuffer();
  for (let i = 0; i < COLUMNS * ROWS; i++) {
    const [col, row] = [i % COLUMNS, Math.floor(i / COLUMNS)];
    fs.writeFileSync(path.join(dir, `C${col}-R${row}.jpg`), tile);
    fs.writeFileSync(path.join(dir, `C${col}-R${row}.jgw`), `1\n0\n0\n-1\n${col * SIDE + 0.5}\n${-row * SIDE - 0.5}\n`);
  }
  const picture = await sharp(tile)
    .resize(16 * SIDE, 12 * SIDE, { fit: 'fill' })
    .jpeg()
    .toBuffer();
  for (let i = 0; i < EXPORTS; i++) {
    const name = `K${1940 + i}.jpg`;
    fs.writeFileSync(path.join(dir, name), picture);
    fs.truncateSync(path.join(dir, name), EXPORT_BYTES);
    await ours(
      dir,
      `cut -b C${4 * (i % 10)}-R${10 * Math.floor(i / 10)} --image ${name} --span 4x3 --crs 2193 --yes`,
    )();
  }
  await ours(dir, 'update --yes')();
  const updating = checked(ours(dir, 'update --yes --format json'), ({ output }) =>
    assert.equal(JSON.parse(output).written, false),
  );
  const [idle, check] = await race(7, [updating, ours(dir, 'check')]);
  ratio('update with nothing due, among 1,000 tiles and 20 exports', idle.seconds, 'check', check.seconds, 1.5);
}
