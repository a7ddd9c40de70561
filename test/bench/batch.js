import path from 'node:path';
import { makeTiles } from './folders.js';
import { CLI, here, memory, NODE, race, ratio, run } from './measure.js';

const BATCH = [NODE, CLI, 'batch', '--yes', '--quiet'];

export default async function batch(tmp) {
  // Every run gets a folder of its own, and none is deleted until the end: ext4 is slow to reuse inodes just freed.
  let runs = 0;
  const inFresh = (command, tiles, crs) => async () => {
    const dir = makeTiles(path.join(tmp, `run${runs++}`), tiles, { segments: true, crs });
    await run(['sync']);
    return run(command, dir);
  };
  for (const crs of [false, true]) {
    const what = crs ? 'tiles with sidecars' : 'tiles';
    const [bare, ours] = await race(5, [inFresh([NODE, here('bare-loop.cjs')], 1000, crs), inFresh(BATCH, 1000, crs)]);
    ratio(`1,000 ${what}`, ours.seconds, 'a bare loop', bare.seconds, 3.5);
    const large = await inFresh(BATCH, 10_000, crs)();
    ratio(`10,000 ${what}`, large.seconds, `1,000 ${what}`, ours.seconds, 14);
    memory(`10,000 ${what}`, large.peak, 700);
  }
}
