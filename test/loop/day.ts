// Simulates a random day of a mapper's work, and checks the map after each update. The model tests supply the actions.
import { expect } from 'vitest';
import { randomFrom } from '../../scripts/random.js';
import { Mapper, photoOf, SIDE, stemOf, tilesOf } from '../support/exports.ts';
import { isAlike, piecesOf, placedPiece, pointsIn, shownAt } from '../support/map.ts';
import { exportPainting } from './painting.ts';

const STEPS = 12;
export const PHOTOS = [0, 1, 2, 3];
export const POINTS = pointsIn(tilesOf(0, 0, 3, 3), 40).map(([x, y]) => [x + 17, y + 17]);

const isIn = ([left, top, width, height], [x, y]) => x >= left && x < left + width && y >= top && y < top + height;

/** Whether most of the smaller of two windows lies within the other. */
function mostlyOverlap(a, b) {
  const shared = (i) => Math.max(0, Math.min(a[i] + a[i + 2], b[i] + b[i + 2]) - Math.max(a[i], b[i]));
  return shared(0) * shared(1) > Math.min(a[2] * a[3], b[2] * b[3]) / 2;
}

/** Each test photo at its correct position, to compare the map with. */
async function truePhotos() {
  const asPiece = async (number) => {
    const data = await (await photoOf(number))().ensureAlpha().raw().toBuffer();
    return { pixels: { data, width: 3 * SIDE, height: 3 * SIDE }, window: tilesOf(0, 0, 3, 3) };
  };
  return Promise.all(PHOTOS.map(asPiece));
}

/** The share of the points at which `pieces` show something that `truth` does not. */
function mismatchShare(pieces, truth, points) {
  const pairs = points.map((at) => [shownAt(pieces, ...at), shownAt(truth, ...at)]);
  return pairs.filter(([got, wanted]) => (got || wanted) && !isAlike(got, wanted)).length / points.length;
}

export class Day {
  /** Each export in the folder, by file name: its `window`, the number of its `old` photo, and its `scale`. */
  exports = new Map();
  canvases = new Map();
  /** By layer: the window of every picture that has been exported to it, and the names that it has had. */
  history = new Map();
  /** Layers that a notice has said may be in the wrong place. */
  warned = new Set();
  /** The exports that the last update held back. */
  heldBack = [];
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
    const marked = { ...how, mark: (85 * ++this.marks) % 256 };
    await (how.painted ? exportPainting(this.mapper, name, marked) : this.mapper.export(name, how.window, marked));
    if (this.hasLostMemory) this.mapper.postdate(name);
    this.exports.set(name, how);
    const { windows = [], names = [stemOf(name)] } = this.history.get(stemOf(name)) ?? {};
    this.history.set(stemOf(name), { windows: [...windows, how.window], names });
  }

  /** By layer, the points that its segments show. */
  async pointsShownByLayer() {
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

  expectCorrectPositions(layers, filesInNotes) {
    for (const [layer, pieces] of layers) {
      // A picture that is placed whole and saved over keeps its old world file until its update goes ahead.
      if (this.warned.has(layer) || pieces.some(({ image }) => filesInNotes.has(image))) continue;
      for (const piece of pieces) {
        const [left, top, width, height] = piece.window;
        const inner = pointsIn([left + 3, top + 3, width - 6, height - 6], 9);
        // Skips grey points: the export's mark, and the part of a bare canvas that lies outside the tiles.
        const shade = (at) => shownAt([piece], ...at);
        const points = inner.filter((at) => shade(at) && Math.max(...shade(at)) - Math.min(...shade(at)) > 8);
        if (points.length < 20) continue;
        const best = Math.min(...this.photos.map((photo) => mismatchShare([piece], [photo], points)));
        expect(best, `${piece.image} is in the wrong place`).toBeLessThan(0.1);
      }
    }
  }

  expectNothingLost(before, layers, prunes) {
    for (const [layer, points] of before) {
      const [successor, { windows = [] } = {}] =
        [...this.history].findLast(([, { names }]) => names.includes(layer)) ?? [];
      const isHere = [...this.exports.keys()].some((name) => stemOf(name) === layer);
      if ((prunes && !isHere) || this.warned.has(layer) || this.warned.has(successor)) continue;
      const now = windows.at(-1);
      const wasRedone = (at) => !isIn(now, at) && windows.some((each) => isIn(each, at) && mostlyOverlap(each, now));
      const successors = [...this.history]
        .filter(([, { names }]) => names.includes(layer))
        .flatMap(([name]) => layers.get(name) ?? []);
      const lost = points.filter((at) => !shownAt(successors, ...at) && !wasRedone(at));
      expect(lost, `${layer} has lost some of its area`).toEqual([]);
    }
  }

  async expectExportsOnMap(layers, filesInNotes) {
    for (const [name, { window }] of this.exports) {
      if (filesInNotes.has(name) || this.warned.has(stemOf(name))) continue;
      const picture = await this.mapper.pictureAt(name, window);
      const mismatch = mismatchShare(layers.get(stemOf(name)) ?? [], [picture], pointsIn(window, 5));
      expect(mismatch, `${name} is not on the map as it is`).toBeLessThan(0.004);
    }
  }

  /** Runs an update, without accepting any doubt about a picture's position, and then checks the map. */
  async update(...flags) {
    const before = await this.pointsShownByLayer();
    const { report } = await this.mapper.update(...flags);
    const notes = [...report.errors, ...report.doubts, ...report.notices];
    const heldBack = report.exports.filter(({ heldBack }) => heldBack).map(({ file }) => file);
    this.heldBack = heldBack;
    const filesInNotes = new Set([
      ...heldBack,
      ...notes.flatMap(({ code, files }) => (code === 'by-name' ? [] : files)),
    ]);
    for (const { code, files } of notes) if (code === 'by-name') this.warned.add(stemOf(files[0]));
    const layers = await this.drawnLayers();
    this.expectCorrectPositions(layers, filesInNotes);
    this.expectNothingLost(before, layers, flags.includes('--prune'), notes);
    await this.expectExportsOnMap(layers, filesInNotes);
    // A picture that has no position yet may be found by the next update, on a layer that has just been made.
    const mayChangeAgain = report.notices.some(({ code }) =>
      ['set-aside', 'not-found', 'loose', 'blank'].includes(code),
    );
    if (report.code === 0 && !mayChangeAgain) await this.mapper.expectSettled();
  }
}

/** Does `STEPS` random actions, with updates between them. `firstActions` put something on the map to begin with. */
export async function simulateDay(seed, { Model = Day, tiles, actions, firstActions, commonActions }) {
  const random = randomFrom(seed);
  const day = new Model(await Mapper.with(...tiles), random, await truePhotos());
  const log = [];
  try {
    for (let step = 0; step < STEPS; step++) {
      log.push(random.pick(step < 2 ? firstActions : [...Object.keys(actions), ...commonActions]));
      await actions[log.at(-1)](day);
      if (step < STEPS - 1 && random.chance(0.4)) continue;
      log.push('update');
      await day.update();
    }
  } catch (error) {
    error.message += ` after: ${log.join(', ')}`;
    throw error;
  }
}

/** `MODELS=200` runs seeds 1 to 200 in place of the usual few. */
export function seedsOr(usual) {
  return process.env.MODELS ? Array.from({ length: Number(process.env.MODELS) }, (_, i) => i + 1) : usual;
}
