// Generates untidy folders in which every true position is known, and tests three rules: every image is accounted for,
// nothing is placed on a guess, and what is already right is left alone.
import { expect, test } from 'vitest';
import { randomFrom } from '../../scripts/random.js';
import { bmp, cells, jpeg, Sandbox, world } from '../support/sandbox.ts';

const FOLDERS = Number(process.env.FOLDERS ?? 40);
const PIXEL = 0.4;

/**
 * The next three functions each divide an axis, and return [start, length] for each strip in the pieces' own pixels.
 */
const equal = (total, n) =>
  Array.from({ length: n }, (_, i) => [
    Math.floor((i * total) / n),
    Math.floor(((i + 1) * total) / n) - Math.floor((i * total) / n),
  ]);
function fixed(total, size, overlap = 0, pad = false) {
  const strips = [];
  for (let start = 0; start + overlap < total; start += size - overlap)
    strips.push([start, pad ? size : Math.min(size, total - start)]);
  return strips;
}
function guides(total, n, random) {
  const edges = [
    0,
    ...equal(total, n)
      .slice(1)
      .map(([start]) => start + random.whole(-20, 20)),
    total,
  ];
  return edges.slice(1).map((edge, i) => [edges[i], edge - edges[i]]);
}

const twoDigits = (n) => String(n).padStart(2, '0');
/**
 * How each program cuts and names pieces. `name` takes the tile's name, the column and row from 0, and their counts.
 */
const SPLITTERS = {
  ours: {
    cuts: ['equal', 'equal', 'ragged'],
    name: (tile, col, row, columns, rows) => `${tile.replace('-', `x${columns}.${col + 1}-`)}x${rows}.${row + 1}`,
  },
  gimp: { cuts: ['equal', 'guides'], name: (tile, col, row) => `${tile}-${col}-${row}` },
  retile: { cuts: ['ragged', 'overlap', 'padded'], name: (tile, col, row) => `${tile}_${row + 1}_${col + 1}` },
  ocad: { cuts: ['equal', 'ragged'], name: (tile, col, row, _, rows) => `${tile}_${col}_${rows - 1 - row}` },
  magick: { cuts: ['equal', 'ragged'], name: (tile, col, row, columns) => `${tile}-${row * columns + col}` },
  photoshop: {
    cuts: ['equal', 'guides'],
    name: (tile, col, row, columns) => `${tile}_${twoDigits(row * columns + col + 1)}`,
  },
};

/** Cuts a tile as a random program would. Adds the pieces to `files`, and their true positions to `truth`. */
function addLayer(random, tile, layer, files, truth) {
  const { cuts, name } = random.pick(Object.values(SPLITTERS));
  const cut = random.pick(cuts);
  const scale = random.pick([1, 1, 2, 4]);
  const size = random.whole(130, 230) * scale;
  const overlap = random.whole(4, 30);
  const n = random.whole(2, 4);
  const along = (total, parts) =>
    ({
      equal: () => equal(total, parts),
      guides: () => guides(total, parts, random),
      ragged: () => fixed(total, size),
      overlap: () => fixed(total, size, overlap),
      padded: () => fixed(total, size, 0, true),
    })[cut]();
  const columns = along(tile.width * scale, n);
  const rows = along(tile.height * scale, random.pick([n, n, n + 1]));
  // Equal parts under our names are stretched over their cells, so where they differ by a pixel all of them are needed.
  const keepChance =
    cut === 'guides' || (cut === 'equal' && (tile.width % n || tile.height % rows.length))
      ? 1
      : random.pick([1, 1, 0.6]);
  const placed = random.chance(0.4);
  for (const [c, [x, width]] of columns.entries()) {
    for (const [r, [y, height]] of rows.entries()) {
      if (!random.chance(keepChance)) continue;
      const stem = `${layer}-${name(tile.name, c, r, columns.length, rows.length)}`;
      const pixel = PIXEL / scale;
      const place = [tile.x + (x + 0.5) * pixel, tile.y - (y + 0.5) * pixel, pixel];
      files[`${stem}.jpg`] = jpeg(width, height);
      truth.set(stem, { tile: tile.name, place, placed, cut });
      if (placed) files[`${stem}.jgw`] = world(...place);
      if (placed && random.chance(0.2)) files[`${stem}${random.pick([' - Copy', ' (1)'])}.jgw`] = world(...place);
    }
  }
}

function randomFolder(seed) {
  const random = randomFrom(seed);
  const files = {};
  const truth = new Map();
  const [width, height] = random.pick([
    [480, 720],
    [600, 600],
    [483, 723],
  ]);
  const withImages = random.pick([1, 1, 0.7]);
  const clipped = random.chance(0.3);
  for (const [col, row] of cells(3)) {
    if (random.chance(0.15) && col * row > 1) continue;
    const size = { width: clipped && col === 3 ? 300 : width, height: clipped && row === 3 ? 420 : height };
    const tile = {
      name: `C${col}-R${row}`,
      x: 1000 + (col - 1) * width * PIXEL,
      y: 9000 - (row - 1) * height * PIXEL,
      ...size,
    };
    files[`${tile.name}.wld`] = world(tile.x + PIXEL / 2, tile.y - PIXEL / 2);
    if (random.chance(withImages)) files[`${tile.name}.bmp`] = bmp(size.width, size.height);
    if (random.chance(0.35)) addLayer(random, tile, 'K', files, truth);
    if (random.chance(0.1)) {
      files[`crop${col}${row}.jpg`] = jpeg(random.whole(50, 140), random.whole(50, 140));
      files[`crop${col}${row}.jgw`] = world(tile.x + (size.width / 2 + 0.5) * PIXEL, tile.y - PIXEL / 2);
    }
  }
  if (random.chance(0.3)) files['holiday.jpg'] = jpeg(640, 480);
  return { files, truth };
}

/** Whether a piece's world file gives its true position and pixel size. */
function isRight(box, stem, { place: [x, y, pixel] }) {
  const [a, , , e, c, f] = box.read(`${stem}.jgw`).split('\n').map(Number);
  return Math.hypot(c - x, f - y) < pixel / 100 && Math.hypot(a - pixel, e + pixel) < pixel / 1e5;
}

test(`the three rules hold in ${FOLDERS} random folders`, async () => {
  const broken = [];
  let written = 0;
  for (let seed = 1; seed <= FOLDERS; seed++) {
    const { files, truth } = randomFolder(seed);
    const box = new Sandbox(files);
    const fail = (rule, name) => broken.push(`seed ${seed}: ${name} ${rule} (${truth.get(name)?.cut})`);
    const { faults } = await box.json('check');
    const { tiles, notices, errors } = await box.json('batch -y');
    // Where no image gives a tile's size, the user has been told so.
    const warned = new Set(
      [...errors, ...notices.filter(({ code }) => code === 'size-unconfirmed')].map(({ tile }) => tile),
    );
    const named = new Set([
      ...tiles.flatMap(({ segments }) => segments.map(({ image }) => image)),
      ...notices.flatMap((notice) => notice.files),
    ]);
    if (files['holiday.jpg'] && !named.has('holiday.jpg')) fail('is not accounted for', 'holiday');
    const faulted = new Set(faults.map(({ file }) => file.replace(/\.\w+$/, '')));
    for (const [stem, piece] of truth) {
      if (warned.has(piece.tile)) continue;
      if (!piece.placed && !named.has(`${stem}.jpg`)) fail('is not accounted for', stem);
      if (!piece.placed && !faulted.has(stem)) fail('passed check with no place', stem);
      if (piece.placed && faulted.has(stem)) fail('was right, and failed check', stem);
      if (box.has(`${stem}.jgw`) && !isRight(box, stem, piece)) fail('is in the wrong place', stem);
      if (!piece.placed && box.has(`${stem}.jgw`)) written++;
    }
    for (const fix of new Set(faults.map((fault) => fault.fix)))
      if (fix?.endsWith('--yes')) await box.run(fix.split(' ').slice(1));
    for (const [stem, piece] of truth) {
      if (!warned.has(piece.tile) && box.has(`${stem}.jgw`) && !isRight(box, stem, piece))
        fail('is wrong after the fixes', stem);
    }
  }
  expect(broken.filter((line, i) => line.split(':')[0] !== broken[i - 1]?.split(':')[0])).toEqual([]);
  expect(written).toBeGreaterThan(FOLDERS * 5);
});
