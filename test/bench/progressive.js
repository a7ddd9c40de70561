import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { restorer } from './folders.js';
import { checked, memory, ours, race, ratio, room, run, shell } from './measure.js';
import { expectCorner, expectPieces, makeTile, SAMPLE } from './tiles.js';

const AS_GIMP_SAVES = '[Q=90,subsample_mode=off,interlace,optimize_coding]';

function folderIn(tmp, name) {
  fs.mkdirSync(path.join(tmp, name));
  return path.join(tmp, name);
}

function resetter(...dirs) {
  const resets = dirs.map(restorer);
  return () => {
    for (const each of resets) each();
    return run(['sync']);
  };
}

/** Sixteen tiles at their own scale, so that every pixel has detail. */
async function busyGround(dir) {
  await makeTile(dir);
  await shell(dir, `vips replicate A-1.jpg 'G.jpg${AS_GIMP_SAVES}' 4 4`)();
  const cutting = checked(ours(dir, 'cut -b A-1 --image G.jpg --span 1 --yes'), async () => {
    await expectPieces(dir, /^G-Ax4.*jpg$/, 16, 'G-Ax4.2-1x4.3.jpg', [0, 0, 4800, 7200]);
    await expectCorner(dir, 'G-Ax4.2-1x4.3.jpg', SAMPLE.corner);
  });
  const dzsave = shell(dir, `vips dzsave G.jpg dz --depth one --overlap 0 --tile-size 4800 --suffix '.jpg[Q=90]'`);
  const [split, peer] = await race(1, [cutting, dzsave], resetter(dir));
  ratio('Progressive 4:4:4 mosaic of busy ground', split.seconds, 'vips dzsave', peer.seconds, 0.9);
  room('Progressive mosaic', split, [300, 1]);
  memory('vips dzsave on it', peer.peak);
}

async function foundAndCut(dir) {
  for (const [col, name] of ['A-1', 'B-1', 'C-1'].entries()) await makeTile(dir, name, col, 0, col + 1);
  await shell(
    dir,
    `vips resize A-1.jpg 'G.jpg${AS_GIMP_SAVES}' 4
     vips arrayjoin 'A-1.jpg B-1.jpg C-1.jpg' row.v --across 3; vips resize row.v 'W.jpg${AS_GIMP_SAVES}' 4; rm row.v`,
  )();
  const cutting = (layer, count) =>
    checked(ours(dir, `cut --image ${layer}.jpg --yes`), async () => {
      await expectPieces(dir, /^.-.x4.*jpg$/, count, `${layer}-Ax4.2-1x4.3.jpg`, SAMPLE.window);
      await expectCorner(dir, `${layer}-Ax4.2-1x4.3.jpg`, SAMPLE.corner);
    });
  const [one, three] = await race(1, [cutting('G', 16), cutting('W', 48)], resetter(dir));
  ratio('57600×28800, found by its pixels and cut', three.seconds, 'a third of it', one.seconds, 3.5);
  room('57600×28800', three, [700, 1]);
}

async function mostlyClear(dir) {
  for (let i = 0; i < 4; i++) await makeTile(dir, `${'AB'[i % 2]}-${1 + (i >> 1)}`, i % 2, i >> 1, 1 + i);
  await shell(
    dir,
    `vips arrayjoin 'A-1.jpg B-1.jpg A-2.jpg B-2.jpg' all.v --across 2; vips bandjoin_const all.v rgba.v 255
     vips copy rgba.v 'opaque.png[compression=1]'; vips crop rgba.v part.v 3900 8100 2400 2400
     vips embed part.v 'clear.png[compression=1]' 3900 8100 9600 14400; rm *.v`,
  )();
  const placing = (file) =>
    checked(ours(dir, `place ${file} -n --format json`), ({ output }) =>
      assert.deepEqual(JSON.parse(output).tiles[0].segments[0].world, [0.4, 0, 0, -0.4, 18835200.2, -5627520.2]),
    );
  const [clear, opaque] = await race(3, [placing('clear.png'), placing('opaque.png')]);
  ratio('place of a canvas that is 96% clear', clear.seconds, 'an opaque one', opaque.seconds, 2);
}

export default async function progressive(tmp) {
  for (const job of [busyGround, foundAndCut, mostlyClear]) await job(folderIn(tmp, job.name));
}
