// Seeded random days with transparent PNGs, similar and misspelt canvas names, enlarged canvases and swapped names.
// After every update:
//
// 1. no painted pixel is drawn in the wrong place, unless a notice named both canvases that the export could be from;
// 2. no painted pixel has left the map, unless the notice `ground-dropped` said so;
// 3. every export is on the map as it is now, unless the update named it in a note.
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { SIDE, stemOf, tilesOf } from '../support/exports.ts';
import { shownAt } from '../support/map.ts';
import { Day, seedsOr, simulateDay } from './day.ts';

/** For each canvas, the column and row of its top-left tile. */
const STATIONS = { Union: [0, 0], 'Union Junction': [1, 0], Yard: [0, 1], Kingsland: [1, 1] };
const MISSPELT = {
  Union: ['Unoin', 'union'],
  'Union Junction': ['Union Jct', 'Union Juntion', 'Junction Union', 'union_junction'],
  Yard: ['Yrad', 'YARD'],
  Kingsland: ['Kingslnd', 'Kings'],
};

class PaintingDay extends Day {
  /** Pairs of layers whose exports have swapped names since the last update. */
  swaps = [];

  /** The names that a layer's picture may have now, after any renames and swaps. */
  successorsOf(layer) {
    const renamed = [...this.history].filter(([, { names }]) => names.includes(layer)).map(([name]) => name);
    return [layer, ...renamed, ...this.swaps.filter((pair) => pair.includes(layer)).flat()];
  }

  expectNothingLost(before, layers, _, notes) {
    const excused = notes.filter(({ code }) => code === 'ground-dropped').flatMap(({ files }) => files.map(stemOf));
    for (const [layer, points] of before) {
      const successors = this.successorsOf(layer);
      if (successors.some((name) => excused.includes(name) || this.warned.has(name))) continue;
      const pieces = successors.flatMap((name) => layers.get(name) ?? []);
      expect(
        points.filter((at) => !shownAt(pieces, ...at)),
        `${layer} has lost painted pixels`,
      ).toEqual([]);
    }
    this.swaps = [];
  }
}

async function makeCanvas(day, name, [column, row], side) {
  await day.mapper.canvas(name, `${'ABC'[column]}-${row + 1}`, `${side}x${side}`, '-f');
  day.canvases.set(name, tilesOf(column, row, side, side));
}

/** A photo that lies within one of the window's tiles. */
function photoIn({ random }, [left, top, width, height]) {
  const [column, row] = [random.whole(0, width / SIDE - 1), random.whole(0, height / SIDE - 1)];
  return [left + column * SIDE + 23, top + row * SIDE + 31, 271, 263];
}

const ACTIONS = {
  async paint(day) {
    const { pick, chance } = day.random;
    if (day.canvases.size === 0) for (const [name, at] of Object.entries(STATIONS)) await makeCanvas(day, name, at, 1);
    const [canvas, window] = pick([...day.canvases]);
    const station = canvas.replace(' big', '');
    const spelling = chance(0.6) ? pick([canvas, station]) : pick(MISSPELT[station]);
    const how = { canvas, window, painted: photoIn(day, window), old: pick([1, 2, 3]), scale: 1 };
    await day.save(`${spelling} ${++day.year}.png`, how);
  },
  /**
   * Exports again from the current canvas, which may have been enlarged. The photo stays where it was, or is replaced
   * by one elsewhere.
   */
  async exportAgain(day, name = day.anyExport()) {
    const how = day.exports.get(name);
    const window = how.isEnlargedInGimp ? how.window : day.canvases.get(how.canvas);
    await day.save(name, { ...how, window, painted: day.random.chance(0.5) ? how.painted : photoIn(day, window) });
  },
  /** The canvas is made again over 2×2 tiles, under its own name or another. */
  async enlargeCanvas(day) {
    const name = day.random.pick(Object.keys(STATIONS));
    await makeCanvas(day, day.random.pick([name, name, `${name} big`]), STATIONS[name], 2);
  },
  /** GIMP's Canvas Size is doubled, and no new canvas is made. */
  async enlargeInGimp(day, name = day.anyExport(({ window }) => window[2] === SIDE)) {
    if (!name) return;
    await day.update();
    const how = day.exports.get(name);
    await day.save(name, { ...how, window: [...how.window.slice(0, 2), 2 * SIDE, 2 * SIDE], isEnlargedInGimp: true });
    await day.update();
  },
  async swapNames(day, first = day.anyExport()) {
    const second = day.random.pick([...day.exports.keys()].filter((name) => name !== first));
    if (!second) return;
    await day.update();
    // An export that is not on the map yet has only its name to place it, so a swap would make that name untrue.
    const isOnMap = (name) => day.mapper.layers()[stemOf(name)] && !day.heldBack.includes(name);
    if (!isOnMap(first) || !isOnMap(second)) return;
    for (const [from, to] of [
      [first, 'spare'],
      [second, first],
      ['spare', second],
    ])
      day.mapper.rename(from, to);
    const [ofFirst, ofSecond] = [day.exports.get(first), day.exports.get(second)];
    day.exports.set(first, ofSecond).set(second, ofFirst);
    if (day.warned.has(stemOf(first)) || day.warned.has(stemOf(second)))
      day.warned.add(stemOf(first)).add(stemOf(second));
    day.swaps.push([stemOf(first), stemOf(second)]);
    await day.update();
    // From here on, each name refers to the wrong station, so neither is exported again.
    day.exports.delete(first);
    day.exports.delete(second);
    await ACTIONS.paint(day);
  },
  /** The photo's layer was hidden in GIMP. The mistake is corrected after one update. */
  async exportNothing(day, name = day.anyExport()) {
    const how = day.exports.get(name);
    const blank = { width: how.window[2], height: how.window[3], channels: 4, background: '#0000' };
    await sharp({ create: blank }).toFile(day.box.path(name));
    await day.update();
    await day.save(name, how);
  },
};

const MODEL = {
  Model: PaintingDay,
  tiles: ['A-1', 'B-1', 'C-1', 'A-2', 'B-2', 'C-2', 'A-3', 'B-3', 'C-3'],
  actions: ACTIONS,
  firstActions: ['paint'],
  commonActions: ['paint', 'exportAgain'],
};

// In seed 17, an export with an abbreviated name has a false match with another station's layer.
test.each(seedsOr([17]))(
  'painted pixels stay in place and on the map (seed %i)',
  (seed) => simulateDay(seed, MODEL),
  600_000,
);
