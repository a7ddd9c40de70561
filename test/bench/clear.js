import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { checked, memory, ours, race, ratio, run, shell } from './measure.js';
import { expectCorner, expectPieces, HEIGHT, makeTile, WIDTH } from './tiles.js';

const EXPORT = 'S1942.png';

/** The old photo alone, on a canvas of 12×4 tiles. It covers the tile C4-R1, and some of three others. */
export default async function clear(tmp) {
  const [first, dir] = ['first', 'run'].map((name) => path.join(tmp, name));
  fs.mkdirSync(first);
  await makeTile(tmp, 'photo');
  for (let i = 0; i < 48; i++) {
    const [col, row] = [i % 12, Math.floor(i / 12)];
    await makeTile(first, `C${col}-R${row}`, col, row, 2 + (i % 2));
  }
  await ours(first, 'canvas -b C0-R0 --span 12x4 --name S --crs 3857 --yes')();
  await shell(
    tmp,
    `vips embed photo.jpg wider.v 0 0 ${WIDTH + 1500} ${HEIGHT + 1000} --extend mirror; vips bandjoin_const wider.v rgba.v 255
     vips embed rgba.v first/${EXPORT} ${4 * WIDTH} ${HEIGHT} ${12 * WIDTH} ${4 * HEIGHT}; rm *.v`,
  )();
  // The folder's memory is put back too, so that nothing is spared by an earlier run.
  const reset = () => {
    fs.rmSync(dir, { recursive: true, force: true });
    fs.cpSync(first, dir, { recursive: true, preserveTimestamps: true });
    return run(['sync']);
  };
  const updating = checked(ours(dir, 'update --yes'), async () => {
    const sample = 'S1942-C4x1.1-R1x1.1.jpg';
    await expectPieces(dir, /^S1942-.*jpg$/, 4, sample, [0, 0, WIDTH, HEIGHT]);
    await expectCorner(dir, sample, [18835200 + 4 * 1920, -5627520 - 2880]);
    const { bands } = JSON.parse((await run(['gdalinfo', '-json', '-nofl', 'S1942.vrt'], dir)).output);
    assert.ok(bands[0].overviews.length > 3);
  });
  const [updated, peer] = await race(3, [updating, shell(first, `vips avg ${EXPORT}`)], reset);
  const what = 'update of a 57600×28800 PNG with one photo on it';
  ratio(what, updated.seconds, 'vips avg', peer.seconds, 3);
  memory(what, updated.peak, 800);
}
