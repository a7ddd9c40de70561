import fs from 'node:fs';
import path from 'node:path';
import { restorer } from './folders.js';
import { checked, NODE, ours, race, ratio, room, run, shell } from './measure.js';
import { expectCorner, expectPieces, makeTile, SAMPLE, writeWorld } from './tiles.js';

export default async function mosaic(dir) {
  await makeTile(dir);
  await shell(
    dir,
    `vips resize A-1.jpg 'M.jpg[Q=90,subsample_mode=on]' 4
     
     mkdir wide; vips arrayjoin 'M.jpg M.jpg M.jpg' 'wide/W.jpg[Q=90,subsample_mode=on]' --across 3`,
  )();
  const wide = path.join(dir, 'wide');
  for (let i = 0; i < 48; i++)
    writeWorld(path.join(wide, `C${i % 12}-R${Math.floor(i / 12)}.jgw`), i % 12, Math.floor(i / 12));
  const resets = [dir, wide].map(restorer);
  const reset = () => {
    for (const each of resets) each();
    return run(['sync']);
  };
  const cutting = (layer) =>
    checked(ours(dir, `cut -b A-1 --image ${layer}.jpg --yes`), async () => {
      await expectPieces(dir, /^.-Ax4.*jpg$/, 16, `${layer}-Ax4.2-1x4.3.jpg`, SAMPLE.window);
      await expectCorner(dir, `${layer}-Ax4.2-1x4.3.jpg`, SAMPLE.corner);
    });
  const dzsave = (layer) =>
    checked(
      shell(
        dir,
        `vips dzsave ${layer}.jpg dz --depth one --overlap 0 --tile-size 4800 --suffix '.jpg[Q=90,subsample_mode=on]'`,
      ),
      () => expectPieces(dir, /^dz_files.*jpg$/, 24, 'dz_files/0/1_3.jpg', [1200, 3600, 1200, 1200]),
    );
  const canvas = checked(ours(wide, 'cut -b C0-R0 --image W.jpg --span 12x4 -c 1 --yes'), async () => {
    await expectPieces(wide, /^W-C.*jpg$/, 48, 'W-C9x1.1-R2x1.1.jpg', SAMPLE.window);
    await expectCorner(wide, 'W-C9x1.1-R2x1.1.jpg', [18835200 + 9 * 1920, -5627520 - 2 * 2880]);
  });

  const [baseline, vips, large] = await race(3, [cutting('M'), dzsave('M'), canvas], reset);
  ratio('Baseline mosaic', baseline.seconds, 'vips dzsave', vips.seconds, 0.7);
  room('Baseline mosaic', baseline, [300, 1]);
  ratio('Canvas of 3× the pixels', large.seconds, 'the mosaic', baseline.seconds, 3);
  room('Canvas', large, [300, 1]);

  const span = checked(ours(wide, 'place W.jpg -b C0-R0 --span 12x4 --yes'), () =>
    expectCorner(wide, 'W.jpg', [18835200, -5627520]),
  );
  // The memory takes a hash of every byte.
  const hashing = "crypto.createHash('sha256').update(fs.readFileSync('W.jpg')).digest()";
  const [placed, bare] = await race(9, [span, () => run([NODE, '-e', hashing], wide)], reset);
  const megabytes = Math.round(fs.statSync(path.join(wide, 'W.jpg')).size / 1e6);
  ratio(`place --span on the canvas (${megabytes} MB)`, placed.seconds, 'Node hashing it', bare.seconds, 2);
}
