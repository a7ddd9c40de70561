// Seeded random days of a careless mapper's work. MODELS=200 runs more of them. After every update:
//
// 1. no picture is drawn in the wrong place, unless a notice said that its name alone placed it;
// 2. no photographed area has left the map, unless the mapper asked for that or exported the picture again without it;
// 3. every export is on the map as it is now, unless the update named it in a note.
import fs from 'node:fs';
import { test } from 'vitest';
import { SIDE, stemOf, tilesOf } from '../support/exports.ts';
import { ROOT, Sandbox } from '../support/sandbox.ts';
import { wizard } from '../support/wizard.ts';
import { PHOTOS, seedsOr, simulateDay } from './day.ts';

/** Areas of 2×1 tiles, keyed by their top-left tiles. */
const STRIPS = { 'A-1': tilesOf(0, 0, 2, 1), 'A-2': tilesOf(0, 1, 2, 1), 'B-1': tilesOf(1, 0, 2, 1) };
const CANVASES = ['Station', 'Station East', '1', '2'];
const TILES = [tilesOf(0, 0, 1, 1), tilesOf(1, 0, 1, 1), tilesOf(0, 1, 1, 1), tilesOf(1, 1, 1, 1)];
const OTHER_AREAS = [tilesOf(0, 0, 2, 2), tilesOf(0, 0, 1, 2), [100, 200, 400, 380]];
const SPELLINGS = [
  (canvas, year) => `${canvas} ${year}`,
  (canvas, year) => `${canvas.replace(' ', '-')}_${year}`,
  (canvas, year) => `${canvas.toLowerCase()} ${year} final`,
];

const ACTIONS = {
  /** Makes a canvas. It may replace one of the same name that covered another area. */
  async makeCanvas(day) {
    const [name, base] = [day.random.pick(CANVASES), day.random.pick(Object.keys(STRIPS))];
    // A canvas that is no longer remembered may be mistaken for a tile, so it is not replaced.
    if (day.hasLostMemory && day.box.has(`${name}.jpg`)) return;
    await day.mapper.canvas(name, base, '2x1', '-p', '0.5', '-f');
    day.canvases.set(name, STRIPS[base]);
  },
  async paintCanvas(day) {
    const { pick } = day.random;
    if (day.canvases.size === 0) await ACTIONS.makeCanvas(day);
    if (day.canvases.size === 0) return;
    const [canvas, window] = pick([...day.canvases]);
    await day.save(`${pick(SPELLINGS)(canvas, ++day.year)}.${pick(['jpg', 'png'])}`, {
      window,
      old: pick(PHOTOS),
      scale: 2,
    });
  },
  exportAnyArea(day) {
    const { pick } = day.random;
    return day.save(`E${++day.year}.jpg`, { window: pick([...TILES, ...OTHER_AREAS]), old: 0, scale: pick([1, 2]) });
  },
  exportNextTile: (day) =>
    day.save('K.jpg', { window: day.random.pick(TILES), old: day.random.pick([0, 0, 0, 1]), scale: 2 }),
  exportAgain: (day, name = day.anyExport()) => name && day.save(name, day.exports.get(name)),
  reuseName: (day, name = day.anyExport()) =>
    name && day.save(name, { window: day.random.pick([...Object.values(STRIPS), ...OTHER_AREAS]), old: 0, scale: 2 }),
  cropCovered(day, name = day.anyExport(({ old, window }) => old > 0 && window[2] > SIDE)) {
    if (!name) return undefined;
    const { window, old, scale } = day.exports.get(name);
    const crop = [window[0] + day.random.pick([0, SIDE]), window[1], SIDE, SIDE];
    return day.save(`${stemOf(name)} part.jpg`, { window: crop, old, scale });
  },
  download: (day) => day.mapper.download('C-2'),
  rename(day, name = day.anyExport()) {
    if (!name) return;
    const other = name.replace('.', ` v${++day.year}.`);
    day.mapper.rename(name, other);
    day.exports.set(other, day.exports.get(name)).delete(name);
    const { windows, names } = day.history.get(stemOf(name));
    day.history.set(stemOf(other), { windows, names: [...names, stemOf(other)] });
    if (day.warned.has(stemOf(name))) day.warned.add(stemOf(other));
  },
  delete: (day, name = day.anyExport()) => day.exports.delete(name) && day.box.remove(name),
  prune: (day) => day.update('--prune'),
  async leaveOutFirstLine(day) {
    const { press } = await wizard(day.box, 'update');
    if (!/> \[x\] \S.* (new|changed|leaves .* bare)$/m.test(await press('', 'y yes'))) return;
    await press(' ', '> [ ]');
    await press('y', 'left out');
  },
  loseMemory(day) {
    fs.rmSync(day.box.path('.segments-tui'), { recursive: true, force: true });
    day.canvases.clear();
    day.hasLostMemory = true;
  },
  deleteSegment: (day, name = day.random.pick(day.segments())) => name && day.box.remove(name),
  editSegment(day) {
    // Only JPEGs with no mask are edited. A mask is stored at the end of the file, so appending a byte would break it.
    const name = day.random.pick(day.segments().filter((each) => fs.readFileSync(day.box.path(each)).at(-1) === 0xd9));
    if (name) fs.appendFileSync(day.box.path(name), '!');
  },
  copyFolder(day) {
    const copy = new Sandbox();
    fs.cpSync(day.box.dir, copy.dir, { recursive: true });
    day.mapper.box = copy;
  },
  async undoUpdate(day) {
    const { files } = await day.box.json('undo -n');
    if (files.some(({ kind }) => kind === 'layers' || kind === 'overviews')) await day.box.run('undo -y');
  },
  killUpdate: (day) =>
    day.box.spawn('update -y', {
      NODE_OPTIONS: `--require ${JSON.stringify(`${ROOT}/test/support/fault.cjs`)}`,
      FAULT: `${day.random.whole(1, 120)}:SIGKILL`,
    }),
};
const COMMON_ACTIONS = [
  'makeCanvas',
  'paintCanvas',
  'paintCanvas',
  'exportNextTile',
  'exportNextTile',
  'exportAgain',
  'rename',
];

const MODEL = {
  tiles: ['A-1', 'B-1', 'C-1', 'A-2', 'B-2'],
  actions: ACTIONS,
  firstActions: COMMON_ACTIONS.slice(1, 5),
  commonActions: COMMON_ACTIONS,
};

// Seeds 2 and 4 export tile after tile under one name, rename, make canvases again and prune.
test.each(seedsOr([2, 4]))(
  'the map stays correct through random actions (seed %i)',
  (seed) => simulateDay(seed, MODEL),
  600_000,
);
