import fs from 'node:fs';
import path from 'node:path';
import sharp from 'sharp';
import { restorer } from './folders.js';
import { CLI, memory, NODE, race, ratio, run } from './measure.js';

const [WIDTH, HEIGHT] = [4800, 7200];
const CELLS = Array.from({ length: 16 }, (_, i) => [i % 4, i >> 2]);
const BOTH_CORES = { VIPS_CONCURRENCY: '2', GDAL_NUM_THREADS: '2' };

/** Smooth fields with seeded grain, which compress about as an aerial photo does. */
function makeTile(file) {
  const pixels = Buffer.alloc(WIDTH * HEIGHT * 3);
  let seed = 1;
  for (let i = 0; i < WIDTH * HEIGHT; i++) {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    const [x, y] = [i % WIDTH, Math.floor(i / WIDTH)];
    const shade = 110 + 40 * Math.sin(x / 37) * Math.cos(y / 53) + 20 * Math.sin((x + y) / 5) + (seed >>> 28);
    [pixels[3 * i], pixels[3 * i + 1], pixels[3 * i + 2]] = [shade, shade + 25, shade * 0.8];
  }
  return sharp(pixels, { raw: { width: WIDTH, height: HEIGHT, channels: 3 } })
    .jpeg({ quality: 90 })
    .toFile(file);
}

/** One command a cell, two at a time. */
function inPairs(command) {
  return `xargs -P2 -d'\\n' -n1 sh -c <<'END'\n${CELLS.map(([col, row]) => command(col, row)).join('\n')}\nEND`;
}

export default async function cut(dir) {
  await makeTile(path.join(dir, 'A-1.jpg'));
  fs.writeFileSync(path.join(dir, 'A-1.jgw'), '0.4\n0\n0\n-0.4\n18835200.2\n-5627520.2\n');
  await run(['vips', 'resize', 'A-1.jpg', 'mosaic.jpg[Q=90,subsample_mode=on]', '4'], dir);
  const reset = restorer(dir);
  const shell = (script) => () => run(['sh', '-ec', script], dir, BOTH_CORES);
  const ours =
    (...flags) =>
    () =>
      run([NODE, CLI, 'cut', '-b', 'A-1', '--yes', '--quiet', ...flags], dir);
  const crops = inPairs(
    (c, r) => `vips crop big.v 'v${c}${r}.jpg[Q=90,subsample_mode=on]' ${c * WIDTH} ${r * HEIGHT} ${WIDTH} ${HEIGHT}`,
  );
  const translates = inPairs(
    (c, r) =>
      `gdal_translate -q -r cubic -srcwin ${c * 1200} ${r * 1800} 1200 1800 -outsize ${WIDTH} ${HEIGHT} -co QUALITY=90 A-1.jpg g${c}${r}.jpg`,
  );

  const [tile, resize, gdal] = await race(
    3,
    [ours(), shell(`vips resize A-1.jpg big.v 4 --kernel cubic\n${crops}`), shell(translates)],
    reset,
  );
  ratio('Tile scaled ×4', tile.seconds, 'vips resize + 16 crops', resize.seconds, 0.85);
  ratio('Tile scaled ×4', tile.seconds, '16 gdal_translate', gdal.seconds, 0.4);
  memory('Tile scaled ×4', tile.peak, 700);

  const retile = `mkdir out; gdal_retile.py -q -ps ${WIDTH} ${HEIGHT} -of JPEG -co QUALITY=90 -targetDir out mosaic.jpg`;
  reset();
  fs.writeFileSync(path.join(dir, 'mosaic.wld'), '0.1\n0\n0\n-0.1\n18835200.05\n-5627520.05\n');
  const contenders = [ours('--image', 'mosaic.jpg'), shell(retile), shell(`vips copy mosaic.jpg big.v\n${crops}`)];
  const [mosaic, retiled, copied] = await race(3, contenders, restorer(dir));
  ratio('Mosaic', mosaic.seconds, 'gdal_retile.py', retiled.seconds, 0.6);
  ratio('Mosaic', mosaic.seconds, 'vips copy + 16 crops', copied.seconds);
  memory('Mosaic', mosaic.peak, 1200);
}
