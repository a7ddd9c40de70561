// GIMP exports a painted canvas in every way, `update` takes it in, and QGIS's drawing is compared with what GIMP showed.
// `npm run sweep -- grey png` runs only the ways with all those words. SWEEP_DIR keeps GIMP's exports between runs, and
// QGIS_PYTHON names a Python that has another QGIS than the system's.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import sharp from 'sharp';
import { makeGround } from '../../scripts/ground.js';
import { scriptFor, WAYS } from './ways.js';

const HERE = import.meta.dirname;
const CLI = process.env.TEST_CLI ?? path.join(HERE, '../../dist/segments-tui.cjs');
const QGIS_PYTHON = process.env.QGIS_PYTHON ?? '/usr/bin/python3';
const [WIDTH, HEIGHT] = [512, 256];
/** Each export is tried on two sizes of tile: it is placed whole if it covers one tile, and cut if it covers two. */
const TILE_WIDTHS = { 'one tile': WIDTH, 'two tiles': WIDTH / 2 };
/** QGIS draws each layer at full size, and at half size, where it uses the overviews. */
const SHRINKS = [1, 2];
/** Drawings are compared by the means of square blocks of this many pixels a side, which hides JPEG noise. */
const BLOCK = 16;
/** The largest difference allowed in any block, out of 255, at each of `SHRINKS`. Overviews add up to 4 at a hard edge. */
const TOLERANCES = [8, 12];

const root = process.env.SWEEP_DIR ?? fs.mkdtempSync(path.join(os.tmpdir(), 'segments-sweep-'));
const exported = path.join(root, 'exports');
/** The canvas's top left corner. It is far from 0, 0, where QGIS draws a picture that has no position. */
const CORNER = [1570000, 5180000];

const run = (cwd, line) => spawnSync(process.execPath, [CLI, ...line.split(' ')], { cwd, encoding: 'utf8' });

async function folderWithCanvas(name, tileWidth, photo) {
  const dir = path.join(root, name);
  fs.rmSync(dir, { recursive: true, force: true });
  fs.mkdirSync(dir, { recursive: true });
  for (let left = 0; left < WIDTH; left += tileWidth) {
    const stem = path.join(dir, `${left ? 'B' : 'A'}-1`);
    await photo().extract({ left, top: 0, width: tileWidth, height: HEIGHT }).toFile(`${stem}.jpg`);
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
  const { doubts = [], errors = [], notices = [] } = stdout ? JSON.parse(stdout) : {};
  const notFound = notices.find(({ code }) => code === 'not-found');
  const refusal = status === 0 ? notFound?.message : ([...errors, ...doubts][0]?.message ?? stderr);
  return { way, tiles, dir, refusal, isCut: fs.existsSync(path.join(dir, 'Station 1942.vrt')) };
}

/** The mean colour of each block. The picture is laid over magenta, so that wrong transparency shows as a difference. */
async function blockMeans(file, ignoreIcc = true) {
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
  if (refusal) return { outcome: /In GIMP, /.test(refusal) ? 'held back' : 'WRONG', detail: refusal };
  const shown = await blockMeans(path.join(exported, `${way.name}.shown.png`));
  const drawn = await Promise.all(SHRINKS.map((shrink) => blockMeans(path.join(dir, `.drawn-${shrink}.png`))));
  const differencesFrom = (blocks) =>
    drawn.map((each) => Math.max(...blocks.map((mean, i) => Math.abs(mean - each[i]))));
  const isWithin = (levels, times = 1) => levels.every((level, i) => level <= times * TOLERANCES[i]);
  const inWords = (levels) => levels.map((level) => level.toFixed(1)).join(' and ');
  const success = isCut ? 'cut' : 'placed';
  const off = differencesFrom(shown);
  const detail = `${success}, ${inWords(off)} levels off`;
  if (isWithin(off)) return { outcome: success, detail };
  // A lossy export may itself differ from what GIMP showed. The drawing is then compared with the exported file.
  if (!isWithin(off, 2) || !['jpg', 'webp'].includes(way.format)) return { outcome: 'WRONG', detail };
  const offFile = differencesFrom(await blockMeans(path.join(exported, `${way.name}.${way.format}`), false));
  return { outcome: isWithin(offFile) ? success : 'WRONG', detail: `${detail}; ${inWords(offFile)} off the file` };
}

const ways = WAYS.filter(({ name }) => process.argv.slice(2).every((word) => name.split('_').includes(word)));
const photo = await makeGround(WIDTH, HEIGHT, 5);
const starts = new Map();
for (const [tiles, width] of Object.entries(TILE_WIDTHS))
  starts.set(tiles, await folderWithCanvas(tiles, width, photo));
exportWithGimp(ways, path.join(starts.get('one tile'), 'Station.jpg'));

const trials = ways.flatMap((way) => [...starts].map(([tiles, start]) => update(way, tiles, start)));
const jobs = trials
  .filter(({ refusal }) => !refusal)
  .map(({ dir }) => ({ dir, size: [WIDTH, HEIGHT], corner: CORNER, shrinks: SHRINKS }));
execFileSync(QGIS_PYTHON, [path.join(HERE, 'draw.py')], { input: JSON.stringify(jobs), stdio: 'pipe' });

const totals = { placed: 0, cut: 0, 'held back': 0, WRONG: 0 };
for (const trial of trials) {
  const { outcome, detail } = await verdictOn(trial);
  totals[outcome]++;
  console.log(`${outcome.padEnd(10)}${trial.way.name.padEnd(44)}${trial.tiles.padEnd(11)}${detail}`);
}
console.log(totals);
if (!process.env.SWEEP_DIR) fs.rmSync(root, { recursive: true });
process.exitCode = totals.WRONG > 0 ? 1 : 0;
