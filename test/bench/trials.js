// `npm run trials -- PHOTO`: how often the pixels place an image, and whether ever wrongly. See docs/pixels.md.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import sharp from 'sharp';
import { judgeComparison, judgePlacing, Trials } from '../support/trials.js';
import { CLI, NODE } from './measure.js';

const [SIDE, AWAY] = [1600, 1100];
const { data, info } = await sharp(process.argv[2]).removeAlpha().raw().toBuffer({ resolveWithObject: true });
if (info.width < 2 * SIDE || info.height < 2 * SIDE + AWAY) throw new Error('The photo must be 3200×4300 or more.');
const seeds = (first, count) => Array.from({ length: count }, (_, i) => first + i);
const tally = {};

async function round(command, judge, make) {
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), 'segments-tui-trials-'));
  const trials = new Trials(dir, () => sharp(data, { raw: info }), SIDE, AWAY);
  await trials.layTiles();
  const made = await make(trials);
  const { stdout } = spawnSync(NODE, [CLI, ...command.split(' '), '--format', 'json'], { cwd: dir, maxBuffer: 1e8 });
  const report = JSON.parse(stdout);
  const verdicts = made.map((trial) => {
    const [row, verdict] = [`${command.split(' ')[0]}: ${trial.kind}`, judge(trial, report)];
    tally[row] = { ...tally[row], [verdict]: (tally[row]?.[verdict] ?? 0) + 1 };
    if (verdict === 'wrong') console.log(`WRONG: ${path.join(dir, trial.name)}`);
    return verdict;
  });
  if (verdicts.includes('wrong')) process.exitCode = 1;
  else fs.rmSync(dir, { recursive: true });
}

const each = (list, make) => Promise.all(list.map(make)).then((made) => made.flat());
for (const seed of seeds(1, 10)) await round('check --verify', judgeComparison, (trials) => trials.layer(seed, 4));
for (const first of [1, 51, 101, 151]) {
  await round('place -n', judgePlacing, (trials) => each(seeds(first, 50), (seed) => trials.crop(seed)));
}
await round('place -n', judgePlacing, (trials) =>
  each(seeds(1, 24), (seed) => trials.stranger(seed, seed <= 20 ? 'not here' : 'blank paper')),
);
for (const seed of seeds(1, 6)) await round('place -n', judgePlacing, (trials) => trials.ambiguous(seed));
console.table(tally);
