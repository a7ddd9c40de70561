// `npm run trials -- PHOTO [OTHER_YEAR…]`: how often the pixels place an image, and whether ever wrongly. See
// docs/reference/pixels.md. With KINDS=turned,free set, only those kinds are tried.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import sharp from 'sharp';
import { judgeComparison, judgePlacing, Trials } from '../support/trials.js';
import { CLI, NODE } from './measure.js';

const photos = await Promise.all(
  process.argv.slice(2).map((file) => sharp(file).removeAlpha().raw().toBuffer({ resolveWithObject: true })),
);
const [photo, ...otherYears] = photos.map(
  ({ data, info }) =>
    () =>
      sharp(data, { raw: info }),
);
const { width, height } = photos[0]?.info ?? {};
if (!(Math.min(width, height) >= 720)) throw new Error('Name a photo of 720×720 pixels or more.');
const side = Math.min(1600, 4 * Math.floor(Math.min(width, height) / 8));
const seeds = (count, first = 1) => Array.from({ length: count }, (_, i) => first + i);
const tally = {};

async function round(command, judge, make) {
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), 'segments-tui-trials-'));
  const trials = new Trials(dir, photo, side, height - 2 * side);
  await trials.layTiles();
  const made = await make(trials);
  const { stdout } = spawnSync(NODE, [CLI, ...command.split(' '), '--format', 'json'], { cwd: dir, maxBuffer: 1e8 });
  const report = JSON.parse(stdout);
  const failed = made.filter((trial) => {
    const [row, verdict] = [`${command.split(' ')[0]}: ${trial.kind}`, judge(trial, report)];
    tally[row] = { ...tally[row], [verdict]: (tally[row]?.[verdict] ?? 0) + 1 };
    return verdict === 'wrong' || verdict === 'understated';
  });
  for (const { name, corners } of failed) console.log(`WRONG: ${path.join(dir, name)} ${JSON.stringify(corners)}`);
  if (failed.length > 0) process.exitCode = 1;
  else fs.rmSync(dir, { recursive: true });
}

const placing = (list, make) =>
  round('place -n', judgePlacing, async (trials) => {
    const made = [];
    for (const seed of list) made.push(await make(trials, seed));
    return made.flat();
  });

const KINDS = {
  async verify() {
    const divisor = Math.max(1, Math.round(side / 400));
    for (const seed of seeds(divisor > 1 ? 10 : 36))
      await round('check --verify', judgeComparison, (trials) => trials.layer(seed, divisor));
  },
  crop: () => placing(seeds(200), (trials, seed) => trials.crop(seed)),
  free: () => placing(seeds(100), (trials, seed) => trials.freeScale(seed)),
  turned: () => placing(seeds(40), (trials, seed) => trials.turned(seed)),
  side: () => placing(seeds(40), (trials, seed) => trials.oneSided(seed)),
  year: () =>
    otherYears.length > 0 &&
    placing(seeds(60), (trials, seed) => trials.otherYear(seed, otherYears[seed % otherYears.length])),
  stranger: () => placing(seeds(24), (trials, seed) => trials.unrelated(seed, seed <= 20 ? 'not here' : 'blank paper')),
  async twice() {
    if (side >= 400) for (const seed of seeds(6)) await placing([seed], (trials) => trials.ambiguous(seed));
  },
};
for (const kind of process.env.KINDS?.split(',') ?? Object.keys(KINDS)) await KINDS[kind]();
console.table(tally);
