import { restorer } from './folders.js';
import { checked, memory, ours, race, ratio, run, shell } from './measure.js';
import { expectCorner, expectPieces, HEIGHT, makeTile, WIDTH } from './tiles.js';

const namesIn = (columns, rows) =>
  Array.from({ length: columns * rows }, (_, i) => `C${i % columns}-R${Math.floor(i / columns)}.jpg`).join(' ');

export default async function canvas(dir) {
  // Each tile has Huffman tables of its own, as those of a real download may.
  for (let i = 0; i < 48; i++)
    await makeTile(dir, `C${i % 12}-R${Math.floor(i / 12)}`, i % 12, Math.floor(i / 12), 1 + (i % 3));
  const restore = restorer(dir);
  const reset = () => {
    restore();
    return run(['sync']);
  };
  const making = (flags, scale) =>
    checked(ours(dir, `canvas -b C0-R0 ${flags} --yes`), async () => {
      await expectCorner(dir, 'Canvas.jpg', [18835200, -5627520]);
      await shell(dir, `vips crop Canvas.jpg part.jpg 0 ${scale * HEIGHT} ${scale * WIDTH} ${(scale * HEIGHT) / 8}`)();
      await expectPieces(dir, /^Canvas\.jpg$/, 1, 'part.jpg', [0, 0, WIDTH, HEIGHT / 8]);
    });
  const saved = "'V.jpg[Q=90,subsample_mode=on]'";
  const jobs = [
    [
      '12×4 tiles joined',
      making('--span 12x4', 1),
      'vips arrayjoin',
      `vips arrayjoin '${namesIn(12, 4)}' ${saved} --across 12`,
    ],
    [
      '2×2 tiles joined and scaled ×2',
      making('--span 2x2 -p 0.2', 2),
      'vips arrayjoin and resize',
      `vips arrayjoin '${namesIn(2, 2)}' V.v --across 2; vips resize V.v ${saved} 2 --kernel cubic`,
    ],
  ];
  for (const [what, job, peerName, script] of jobs) {
    const [made, peer] = await race(1, [job, shell(dir, script)], reset);
    ratio(what, made.seconds, peerName, peer.seconds, 1);
    memory(what, made.peak, 700);
  }
}
