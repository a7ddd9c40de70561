import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import sharp from 'sharp';
import { makeGround } from '../../scripts/ground.js';
import { CLI, checked, here, median, memory, NODE, ours, race, ratio, run, shell } from './measure.js';
import { makeTile } from './tiles.js';

/** The time to draw each of a few arrow keys, sent once the screen shows `marker`. */
function arrowsAfter(dir, marker) {
  const keys = JSON.stringify(Array(6).fill(['\x1b[C', '\x1b[D']).flat());
  return async () => {
    const { output } = await run(['python3', here('terminal.py'), keys, NODE, CLI, ...'-b A-1 -c 4'.split(' ')], dir, {
      MARKER: marker,
    });
    return { seconds: median(JSON.parse(output).slice(1)), peak: 0 };
  };
}

async function tilesAndCrop(dir, count) {
  fs.mkdirSync(dir);
  // The crop is from the last tile. The others are all one picture, which costs as much to search as many would.
  for (let i = 0; i < count; i++)
    await makeTile(dir, `C${i % 12}-R${Math.floor(i / 12)}`, i % 12, Math.floor(i / 12), i === count - 1 ? 1 : 2);
  const window = { left: 1301, top: 2717, width: 1000, height: 800 };
  await sharp(path.join(dir, `C11-R${count / 12 - 1}.jpg`))
    .extract(window)
    .resize(4000)
    .toFile(path.join(dir, 'crop.jpg'));
  return checked(ours(dir, 'place -n --format json'), ({ output }) => {
    const [, , , , x, y] = JSON.parse(output).tiles[0].segments[0].world;
    assert.ok(
      Math.hypot(x - (18835200.05 + 11 * 1920 + 0.4 * 1301), y + 5627520.05 + (count / 12 - 1) * 2880 + 0.4 * 2717) <
        1e-3,
    );
  });
}

/** Of the crop's size and scale. */
async function unrelated(dir) {
  await (await makeGround(1000, 800, 99))().resize(4000).toFile(path.join(dir, 'stranger.jpg'));
  return checked(shell(dir, `! '${NODE}' '${CLI}' place stranger.jpg -n -q --format json 2>/dev/null`), ({ output }) =>
    assert.match(JSON.parse(output).errors[0].message, /not found/),
  );
}

export default async function pixels(tmp) {
  const dir = path.join(tmp, 'verify');
  fs.mkdirSync(dir);
  await makeTile(dir);
  await ours(dir, 'cut -b A-1 --yes')();
  const verify = checked(ours(dir, 'check --verify --format json'), ({ output }) =>
    assert.deepEqual(
      JSON.parse(output).segments.map(({ match }) => match),
      Array(16).fill('matches'),
    ),
  );
  const [verified, bare] = await race(5, [verify, () => run([NODE, here('bare-thumbnails.js')], dir)]);
  ratio('Verifying 16 segments', verified.seconds, "sharp's thumbnails", bare.seconds, 3);
  const [busy, idle] = await race(5, [arrowsAfter(dir, 'Comparing the'), arrowsAfter(dir, 'part of the tile that')]);
  ratio('A key while comparing', busy.seconds, 'one afterwards', idle.seconds, 3);

  const [few, many] = await race(1, [
    await tilesAndCrop(path.join(tmp, 'few'), 12),
    await tilesAndCrop(path.join(tmp, 'many'), 120),
  ]);
  ratio('place among 120 tiles', many.seconds, 'among 12', few.seconds, 11);
  memory('place among 12 tiles', few.peak, 1000);
  memory('place among 120 tiles', many.peak, 1000);

  const [lost] = await race(1, [await unrelated(path.join(tmp, 'few'))]);
  ratio('place of a picture that is not on the 12 tiles', lost.seconds, 'the crop', few.seconds, 12);
  memory('place of that picture', lost.peak, 1000);
}
