// Seeded random days of a careless mapper's work. MODELS=200 runs more of them. After every update:
//
// 1. no picture is drawn off its true ground, unless a notice said that its name alone placed it;
// 2. no photographed ground has left the map, unless the mapper asked for that or exported the picture again without it;
// 3. every export is on the map as it is now, unless the update named it in a note.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { randomFrom } from '../../scripts/random.js';
import { Mapper, photoOf, SIDE, stemOf, tilesOf } from '../support/exports.ts';
import { isAlike, piecesOf, placedPiece, pointsIn, shownAt } from '../support/map.ts';
import { ROOT, Sandbox } from '../support/sandbox.ts';
import { wizard } from '../support/wizard.ts';

const STEPS = 12;
const PHOTOS = [0, 1, 2, 3];
/** All of one size, by their top-left tiles. */
const STRIPS = { 'A-1': tilesOf(0, 0, 2, 1), 'A-2': tilesOf(0, 1, 2, 1), 'B-1': tilesOf(1, 0, 2, 1) };
const CANVASES = ['Station', 'Station East', '1', '2'];
const TILES = [tilesOf(0, 0, 1, 1), tilesOf(1, 0, 1, 1), tilesOf(0, 1, 1, 1), tilesOf(1, 1, 1, 1)];
const OTHER_GROUNDS = [tilesOf(0, 0, 2, 2), tilesOf(0, 0, 1, 2), [100, 200, 400, 380]];
const SPELLINGS = [
  (canvas, year) => `${canvas} ${year}`,
  (canvas, year) => `${canvas.replace(' ', '-')}_${year}`,
  (canvas, year) => `${canvas.toLowerCase()} ${year} final`,
];
const POINTS = pointsIn(tilesOf(0, 0, 3, 2), 40).map(([x, y]) => [x + 17, y + 17]);

const isIn = ([left, top, width, height], [x, y]) => x >= left && x < left + width && y >= top && y < top + height;

/** Does most of the smaller lie within the other? */
function isSameGround(a, b) {
  const shared = (i) => Math.max(0, Math.min(a[i] + a[i + 2], b[i] + b[i + 2]) - Math.max(a[i], b[i]));
  return shared(0) * shared(1) > Math.min(a[2] * a[3], b[2] * b[3]) / 2;
}

async function truePhotos() {
  const asPiece = async (number) => {
    const data = await (await photoOf(number))().ensureAlpha().raw().toBuffer();
    return { pixels: { data, width: 3 * SIDE, height: 3 * SIDE }, window: tilesOf(0, 0, 3, 3) };
  };
  return Promise.all(PHOTOS.map(asPiece));
}

/** The share of the points at which `pieces` show something that `truth` does not. */
function unlikeness(pieces, truth, points) {
  return points.filter((at) => !isAlike(shownAt(pieces, ...at), shownAt(truth, ...at))).length / points.length;
}

class Day {
  /** Each export that is here: its `window`, `old` photo and `scale`. */
  exports = new Map();
  canvases = new Map();
  /** By layer: the window of every picture that has been exported to it, and the names that it has had. */
  history = new Map();
  /** Layers that a notice has said may be off their ground. */
  warned = new Set();
  year = 1940;
  marks = 0;

  constructor(
    readonly mapper,
    readonly random,
    readonly photos,
  ) {}

  get box() {
    return this.mapper.box;
  }

  anyExport(test = () => true) {
    return this.random.pick([...this.exports].filter(([, how]) => test(how)).map(([name]) => name));
  }

  segments() {
    return this.box.list().filter((name) => /(x\d\.\d|_s-?\d)\.(jpg|png)$/.test(name));
  }

  async save(name, how) {
    await this.mapper.export(name, how.window, { ...how, mark: (85 * ++this.marks) % 256 });
    if (this.hasLostMemory) this.mapper.postdate(name);
    this.exports.set(name, how);
    const { windows = [], names = [stemOf(name)] } = this.history.get(stemOf(name)) ?? {};
    this.history.set(stemOf(name), { windows: [...windows, how.window], names });
  }

  /** By layer, the points that its segments show. */
  async segmentCover() {
    const cover = new Map();
    for (const image of this.segments().filter((name) => this.box.has(name.replace(/\.(.).(.)$/, '.$1$2w')))) {
      const layer = image.replace(/-([A-C]x\d|beyond).*/, '');
      const piece = await placedPiece(this.box, image);
      cover.set(layer, [...(cover.get(layer) ?? []), ...POINTS.filter((at) => shownAt([piece], ...at))]);
    }
    return cover;
  }

  async drawnLayers() {
    const names = Object.keys(this.mapper.layers()).filter((name) => name !== 'tiles');
    return new Map(await Promise.all(names.map(async (name) => [name, await piecesOf(this.box, name)])));
  }

  expectTrueGround(layers, named) {
    for (const [layer, pieces] of layers) {
      // A picture that is placed whole and saved over keeps its old world file until its update goes ahead.
      if (this.warned.has(layer) || pieces.some(({ image }) => named.has(image))) continue;
      for (const piece of pieces) {
        const [left, top, width, height] = piece.window;
        const inner = pointsIn([left + 3, top + 3, width - 6, height - 6], 9);
        // The mark, and what lies beyond the tiles on a bare canvas, are plain.
        const shade = (at) => shownAt([piece], ...at);
        const points = inner.filter((at) => shade(at) && Math.max(...shade(at)) - Math.min(...shade(at)) > 8);
        if (points.length < 20) continue;
        const best = Math.min(...this.photos.map((photo) => unlikeness([piece], [photo], points)));
        expect(best, `${piece.image} is off its ground`).toBeLessThan(0.1);
      }
    }
  }

  expectNothingLost(before, layers, prunes) {
    for (const [layer, points] of before) {
      const [heir, { windows = [] } = {}] = [...this.history].findLast(([, { names }]) => names.includes(layer)) ?? [];
      const isHere = [...this.exports.keys()].some((name) => stemOf(name) === layer);
      if ((prunes && !isHere) || this.warned.has(layer) || this.warned.has(heir)) continue;
      const now = windows.at(-1);
      const wasRedone = (at) => !isIn(now, at) && windows.some((each) => isIn(each, at) && isSameGround(each, now));
      const heirs = [...this.history].flatMap(([name, { names }]) => (names.includes(layer) && layers.get(name)) || []);
      const lost = points.filter((at) => !shownAt(heirs, ...at) && !wasRedone(at));
      expect(lost, `${layer} has lost ground`).toEqual([]);
    }
  }

  async expectMirrored(layers, named) {
    for (const [name, { window }] of this.exports) {
      if (named.has(name) || this.warned.has(stemOf(name))) continue;
      const picture = await this.mapper.pictureAt(name, window);
      const unlike = unlikeness(layers.get(stemOf(name)) ?? [], [picture], pointsIn(window, 5));
      expect(unlike, `${name} is not on the map as it is`).toBeLessThan(0.004);
    }
  }

  /** No doubt about where a picture lies is ever accepted. */
  async update(...flags) {
    const before = await this.segmentCover();
    const { report } = await this.mapper.update(...flags);
    const notes = [...report.errors, ...report.doubts, ...report.notices];
    const heldBack = report.exports.flatMap(({ file, heldBack }) => (heldBack ? file : []));
    const named = new Set([...heldBack, ...notes.flatMap(({ code, files }) => (code === 'by-name' ? [] : files))]);
    for (const { code, files } of notes) if (code === 'by-name') this.warned.add(stemOf(files[0]));
    const layers = await this.drawnLayers();
    this.expectTrueGround(layers, named);
    this.expectNothingLost(before, layers, flags.includes('--prune'));
    await this.expectMirrored(layers, named);
    // A picture that has no place yet may be found on a layer that has just been made.
    const isOpen = report.notices.some(({ code }) => ['set-aside', 'not-found', 'loose'].includes(code));
    if (report.code === 0 && !isOpen) await this.mapper.expectSettled();
  }
}

const HABITS = {
  /** Perhaps again, and elsewhere. */
  async makeCanvas(day) {
    const [name, base] = [day.random.pick(CANVASES), day.random.pick(Object.keys(STRIPS))];
    // One that is no longer remembered may pass for a tile.
    if (day.hasLostMemory && day.box.has(`${name}.jpg`)) return;
    await day.mapper.canvas(name, base, '2x1', '-p', '0.5', '-f');
    day.canvases.set(name, STRIPS[base]);
  },
  async paintCanvas(day) {
    const { pick } = day.random;
    if (day.canvases.size === 0) await HABITS.makeCanvas(day);
    if (day.canvases.size === 0) return;
    const [canvas, window] = pick([...day.canvases]);
    await day.save(`${pick(SPELLINGS)(canvas, ++day.year)}.${pick(['jpg', 'png'])}`, {
      window,
      old: pick(PHOTOS),
      scale: 2,
    });
  },
  exportAnyGround(day) {
    const { pick } = day.random;
    return day.save(`E${++day.year}.jpg`, { window: pick([...TILES, ...OTHER_GROUNDS]), old: 0, scale: pick([1, 2]) });
  },
  exportNextTile: (day) =>
    day.save('K.jpg', { window: day.random.pick(TILES), old: day.random.pick([0, 0, 0, 1]), scale: 2 }),
  exportAgain: (day, name = day.anyExport()) => name && day.save(name, day.exports.get(name)),
  reuseName: (day, name = day.anyExport()) =>
    name && day.save(name, { window: day.random.pick([...Object.values(STRIPS), ...OTHER_GROUNDS]), old: 0, scale: 2 }),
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
    // A mask ends its file, and would be lost.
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
const COMMON = [
  'makeCanvas',
  'paintCanvas',
  'paintCanvas',
  'exportNextTile',
  'exportNextTile',
  'exportAgain',
  'rename',
];

async function live(seed) {
  const random = randomFrom(seed);
  const day = new Day(await Mapper.with('A-1', 'B-1', 'C-1', 'A-2', 'B-2'), random, await truePhotos());
  const log = [];
  try {
    for (let step = 0; step < STEPS; step++) {
      log.push(random.pick(step < 2 ? COMMON.slice(1, 5) : [...Object.keys(HABITS), ...COMMON]));
      await HABITS[log.at(-1)](day);
      if (step < STEPS - 1 && random.chance(0.4)) continue;
      log.push('update');
      await day.update();
    }
  } catch (error) {
    error.message += ` after: ${log.join(', ')}`;
    throw error;
  }
}

// These two export tile after tile under one name, rename, make canvases again and prune.
const seeds = process.env.MODELS ? Array.from({ length: Number(process.env.MODELS) }, (_, i) => i + 1) : [2, 4];
test.each(seeds)('whatever a mapper does (seed %i)', live, 600_000);
