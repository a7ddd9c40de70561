import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { restorer } from './folders.js';
import { checked, memory, ours, race, ratio, run, shell } from './measure.js';
import { expectPieces, makeTile, writeWorld } from './tiles.js';

async function expectOverviews(dir) {
  await shell(dir, 'gdal_translate -q -outsize 300 450 -r average -mask none K.vrt.ovr small.tif')();
  await expectPieces(dir, /ovr$/, 1, 'small.tif', [0, 0, 4800, 7200]);
}

/** One segment in each of 40 tiles, which lie `stride` tiles apart on a diagonal, or side by side. */
async function corridor(dir, segment, stride) {
  fs.mkdirSync(dir);
  for (let i = 0; i < 40; i++) {
    writeWorld(path.join(dir, `K-C${i}x1.1-Rx1.1.jgw`), stride ? stride * i : i % 8, stride ? stride * i : i >> 3);
    fs.linkSync(segment, path.join(dir, `K-C${i}x1.1-Rx1.1.jpg`));
  }
  return checked(ours(dir, 'qgis --yes'), async () => {
    const { bands } = JSON.parse((await run(['gdalinfo', '-json', '-nofl', 'K.vrt'], dir)).output);
    assert.ok(bands[0].overviews.length > 4);
  });
}

export default async function qgis(tmp) {
  const dir = path.join(tmp, 'tile');
  fs.mkdirSync(dir);
  await makeTile(dir);
  await ours(dir, 'cut -b A-1 --layer K --yes')();
  await ours(dir, 'vrt --yes')();
  const gdaladdo =
    'gdaladdo -q -ro -r average --config COMPRESS_OVERVIEW JPEG --config PHOTOMETRIC_OVERVIEW YCBCR K.vrt';
  const contenders = [ours(dir, 'qgis --yes'), shell(dir, gdaladdo)].map((each) =>
    checked(each, () => expectOverviews(dir)),
  );
  const [made, peer] = await race(3, contenders, restorer(dir));
  ratio('Overviews of 16 segments', made.seconds, 'gdaladdo', peer.seconds, 0.35);
  memory('Overviews of 16 segments', made.peak);

  const segment = path.join(dir, 'K-Ax4.1-1x4.1.jpg');
  const [sparse, dense] = await race(1, [
    await corridor(path.join(tmp, 'sparse'), segment, 3),
    await corridor(path.join(tmp, 'dense'), segment, 0),
  ]);
  ratio('40 segments along a corridor, 99.7% empty', sparse.seconds, 'side by side', dense.seconds);
  memory('Along the corridor', sparse.peak, Math.round(1.2 * dense.peak));
  memory('Side by side', dense.peak);
}
