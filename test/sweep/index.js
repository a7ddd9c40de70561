// GIMP exports a painted canvas in every way, `update` takes it in, and QGIS's drawing is compared with what GIMP showed.
// Words after `npm run sweep --` narrow it to the ways that have them all. SWEEP_DIR keeps GIMP's exports between runs.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import sharp from 'sharp';
import { makeGround } from '../../scripts/ground.js';
import { scriptFor, WAYS } from './ways.js';

const HERE = import.meta.dirname;
const CLI = process.env.TEST_CLI ?? path.join(HERE, '../../dist/segments-tui.cjs');
const [WIDTH, HEIGHT] = [512, 256];
/** The width of a tile. An export of one tile is placed whole, and one of two is cut. */
const TILES = { 'one tile': WIDTH, 'two tiles': WIDTH / 2 };
/** At full size, and zoomed out to the overviews. */
const SHRINKS = [1, 2];
/** Blocks of this side are compared by their means, so that a JPEG's grain does not count. */
const BLOCK = 16;
/** In levels of 255, for the worst block at each of `SHRINKS`. Overviews soften a hard edge, by up to 4 levels a block. */
const TOLERANCES = [8, 12];

const root = process.env.SWEEP_DIR ?? fs.mkdtempSync(path.join(os.tmpdir(), 'segments-sweep-'));
const exported = path.join(root, 'exports');
/** Far from 0, 0, where QGIS draws a picture that has no position. */
const CORNER = [1570000, 5180000];

const run = (cwd, line) => spawnSync(process.execPath, [CLI, ...line.split(' ')], { cwd, encoding: 'utf8' });

async function folderWithCanvas(name, tileWidth, ground) {
  const dir = path.join(root, name);
  fs.rmSync(dir, { recursive: true, force: true });
  fs.mkdirSync(dir, { recursive: true });
  for (let left = 0; left < WIDTH; left += tileWidth) {
    const stem = path.join(dir, `${left ? 'B' : 'A'}-1`);
    await ground().extract({ left, top: 0, width: tileWidth, height: HEIGHT }).toFile(`${stem}.jpg`);
    fs.writeFileSync(`${stem}.jgw`, `1\n0\n0\n-1\n${CORNER[0] + left + 0.5}\n${CORNER[1] - 0.5}\n`);
  }
  const { status, stderr } = run(dir, `canvas -b A-1 --span ${WIDTH / tileWidth}x1 --name Station --crs EPSG:2193 -y`);
  if (status !== 0) throw new Error(stderr);
  return dir;
}

function exportWithGimp(ways, canvas) {
  const isDue = ({ name, format }) => !fs.existsSync(path.join(exported, `${name}.${format}`));
  const due = ways.filter(isDue);
  if (due.length === 0) return;
  fs.mkdirSync(exported, { recursive: true });
  const script = [fs.readFileSync(path.join(HERE, 'paint.scm')), ...due.map((way) => scriptFor(way, canvas))];
  fs.writeFileSync(path.join(exported, 'all.scm'), script.join('\n'));
  const { error, stderr } = spawnSync('gimp', ['-i', '-d', '-f', '-b', '(load "all.scm")', '-b', '(gimp-quit 0)'], {
    cwd: exported,
    encoding: 'utf8',
    env: { ...process.env, GIMP2_DIRECTORY: path.join(root, 'gimp') },
  });
  if (due.some(isDue)) throw error ?? new Error(`GIMP did not export ${due.find(isDue).name}:\n${stderr}`);
}

function update(way, tiles, start) {
  const dir = path.join(root, 'folders', `${way.name} ${tiles}`);
  fs.rmSync(dir, { recursive: true, force: true });
  fs.cpSync(start, dir, { recursive: true, preserveTimestamps: true });
  fs.copyFileSync(path.join(exported, `${way.name}.${way.format}`), path.join(dir, `Station 1942.${way.format}`));
  const { status, stdout, stderr } = run(dir, 'update -y --crs EPSG:2193 --format json');
  const { doubts = [], errors = [] } = stdout ? JSON.parse(stdout) : {};
  const refusal = status === 0 ? undefined : ([...errors, ...doubts][0]?.message ?? stderr);
  return { way, tiles, dir, refusal, isCut: fs.existsSync(path.join(dir, 'Station 1942.vrt')) };
}

/** The mean of each block, over magenta, so that what is clear counts too. */
async function blocksOf(file, ignoreIcc = true) {
  const { data, info } = await sharp(file, { ignoreIcc })
    .flatten({ background: '#ff00ff' })
    .raw()
    .toBuffer({ resolveWithObject: true });
  const side = (BLOCK * info.width) / WIDTH;
  const means = new Float64Array((3 * WIDTH * HEIGHT) / BLOCK ** 2);
  for (let i = 0; i < info.width * info.height; i++) {
    const block = Math.floor(i / info.width / side) * (WIDTH / BLOCK) + Math.floor((i % info.width) / side);
    for (let band = 0; band < 3; band++) means[3 * block + band] += data[3 * i + band] / side ** 2;
  }
  return means;
}

async function verdictOn({ way, dir, refusal, isCut }) {
  if (refusal) return { is: /In GIMP, /.test(refusal) ? 'held back' : 'WRONG', detail: refusal };
  const shown = await blocksOf(path.join(exported, `${way.name}.shown.png`));
  const drawn = await Promise.all(SHRINKS.map((shrink) => blocksOf(path.join(dir, `.drawn-${shrink}.png`))));
  const offFrom = (blocks) => drawn.map((each) => Math.max(...blocks.map((mean, i) => Math.abs(mean - each[i]))));
  const isWithin = (levels, times = 1) => levels.every((level, i) => level <= times * TOLERANCES[i]);
  const inWords = (levels) => levels.map((level) => level.toFixed(1)).join(' and ');
  const [right, off] = [isCut ? 'cut' : 'placed', offFrom(shown)];
  const detail = `${right}, ${inWords(off)} levels off`;
  if (isWithin(off)) return { is: right, detail };
  // GIMP's own JPEG or WebP may be off what it showed. The drawing is then held to the file.
  if (!isWithin(off, 2) || !['jpg', 'webp'].includes(way.format)) return { is: 'WRONG', detail };
  const offFile = offFrom(await blocksOf(path.join(exported, `${way.name}.${way.format}`), false));
  return { is: isWithin(offFile) ? right : 'WRONG', detail: `${detail}; ${inWords(offFile)} off the file` };
}

const ways = WAYS.filter(({ name }) => process.argv.slice(2).every((word) => name.split('_').includes(word)));
const ground = await makeGround(WIDTH, HEIGHT, 5);
const starts = new Map();
for (const [tiles, width] of Object.entries(TILES)) starts.set(tiles, await folderWithCanvas(tiles, width, ground));
exportWithGimp(ways, path.join(starts.get('one tile'), 'Station.jpg'));

const trials = ways.flatMap((way) => [...starts].map(([tiles, start]) => update(way, tiles, start)));
const jobs = trials.flatMap(({ dir, refusal }) =>
  refusal ? [] : { dir, size: [WIDTH, HEIGHT], corner: CORNER, shrinks: SHRINKS },
);
execFileSync('/usr/bin/python3', [path.join(HERE, 'draw.py')], { input: JSON.stringify(jobs), stdio: 'pipe' });

const totals = { placed: 0, cut: 0, 'held back': 0, WRONG: 0 };
for (const trial of trials) {
  const { is, detail } = await verdictOn(trial);
  totals[is]++;
  console.log(`${is.padEnd(10)}${trial.way.name.padEnd(44)}${trial.tiles.padEnd(11)}${detail}`);
}
console.log(totals);
if (!process.env.SWEEP_DIR) fs.rmSync(root, { recursive: true });
process.exitCode = totals.WRONG > 0 ? 1 : 0;
