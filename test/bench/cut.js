import { restorer } from './folders.js';
import { checked, here, memory, NODE, ours, race, ratio, run, shell } from './measure.js';
import { CELLS, expectCorner, expectPieces, HEIGHT, makeTile, SAMPLE, WIDTH } from './tiles.js';

/** One command a cell, two at a time. */
function inPairs(command) {
  return `xargs -P2 -d'\\n' -n1 sh -c <<'END'\n${CELLS.map(([col, row]) => command(col, row)).join('\n')}\nEND`;
}

export default async function cut(dir) {
  await makeTile(dir);
  const reset = restorer(dir);
  const peer = (contender, letter, ending = 'jpg') =>
    checked(contender, () =>
      expectPieces(dir, new RegExp(`^${letter}\\d\\d\\.${ending}$`), 16, `${letter}12.${ending}`, SAMPLE.window),
    );
  const cutting = (flags, ending) =>
    checked(ours(dir, `cut -b A-1 --yes${flags}`), async () => {
      await expectPieces(dir, new RegExp(`^Ax4.*${ending}$`), 16, `Ax4.2-1x4.3.${ending}`, SAMPLE.window);
      await expectCorner(dir, `Ax4.2-1x4.3.${ending}`, SAMPLE.corner);
    });
  const crops = inPairs(
    (c, r) => `vips crop big.v 'v${c}${r}.jpg[Q=90,subsample_mode=on]' ${c * WIDTH} ${r * HEIGHT} ${WIDTH} ${HEIGHT}`,
  );
  const translates = (flags, ending) =>
    inPairs(
      (c, r) =>
        `gdal_translate -q -r cubic -srcwin ${c * 1200} ${r * 1800} 1200 1800 -outsize ${WIDTH} ${HEIGHT} ${flags} -co QUALITY=90 A-1.jpg g${c}${r}.${ending}`,
    );

  const [tile, bare, resize, gdal] = await race(
    3,
    [
      cutting('', 'jpg'),
      peer(() => run([NODE, here('bare-cut.js')], dir), 's'),
      peer(shell(dir, `vips resize A-1.jpg big.v 4 --kernel cubic\n${crops}`), 'v'),
      peer(shell(dir, translates('', 'jpg')), 'g'),
    ],
    reset,
  );
  ratio('Tile scaled ×4', tile.seconds, 'plain sharp', bare.seconds);
  ratio('Tile scaled ×4', tile.seconds, 'vips resize + 16 crops', resize.seconds, 0.85);
  ratio('Tile scaled ×4', tile.seconds, '16 gdal_translate', gdal.seconds, 0.4);
  memory('Tile scaled ×4', tile.peak, 700);

  const [tiffs, cogs] = await race(
    1,
    [
      cutting(' --image-format tif --compression jpeg', 'tif'),
      peer(shell(dir, translates('-of COG -co COMPRESS=JPEG', 'tif')), 'g', 'tif'),
    ],
    reset,
  );
  ratio('The same into JPEG TIFFs', tiffs.seconds, '16 gdal_translate -of COG', cogs.seconds, 0.6);
  memory('The same into JPEG TIFFs', tiffs.peak, 700);
}
