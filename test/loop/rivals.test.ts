// Exports whose name or size fits more than one position. The old photos look nothing like the tiles.
import { expect, test } from 'vitest';
import { Mapper, stemOf, tilesOf } from '../support/exports.ts';
import { exportPainting } from './painting.ts';

const FOUR = ['A-1', 'B-1', 'A-2', 'B-2'];
const ALL = tilesOf(0, 0, 2, 2);
const CLEAN = { code: 0, doubts: [], notices: [], errors: [] };
const YARD = 'Yard 1985.png';
/** The area of a photo that lies within B-2. */
const SMALL_PHOTO = [350, 350, 270, 260];
/** The area of a photo that includes the small one and most of the other three tiles. */
const LARGE_PHOTO = [40, 30, 580, 580];

async function expectPainting(mapper, name, window) {
  await mapper.expectLayer(stemOf(name), [await mapper.pictureAt(name, window)]);
}

/** The canvas Yard is the tile B-2, and an export from it is on the map. */
async function yardOnMap() {
  const mapper = await Mapper.with(...FOUR);
  await mapper.canvas('Yard', 'B-2', '1x1');
  await exportPainting(mapper, YARD, { window: tilesOf(1, 1, 1, 1), painted: SMALL_PHOTO });
  expect(await mapper.update()).toMatchObject(CLEAN);
  return mapper;
}

test('an abbreviated name raises a doubt that names both canvases, and accepting it holds for the next export', async () => {
  const mapper = await Mapper.with(...FOUR);
  await mapper.canvas('Union', 'A-1', '1x2');
  await mapper.canvas('Union Junction', 'B-1', '1x2');
  const name = 'Union Jct 1985.png';
  const painting = { window: tilesOf(1, 0, 1, 2), painted: [350, 30, 260, 560] };
  await exportPainting(mapper, name, painting);
  const first = await mapper.update();
  expect(first).toMatchObject({ code: 1, doubts: ['same-size'] });
  expect(first.report.doubts[0].message).toMatch(/canvas Union Junction was made.*canvas Union was made/);
  expect(Object.keys(mapper.layers())).not.toContain(stemOf(name));

  await mapper.update('-f');
  await exportPainting(mapper, name, { ...painting, old: 2 });
  expect(await mapper.update()).toMatchObject(CLEAN);
  await expectPainting(mapper, name, painting.window);
});

test.each([
  ['doubled', ALL, LARGE_PHOTO],
  ['widened', tilesOf(0, 1, 2, 1), [40, 350, 580, 260]],
])(
  'an export whose canvas was %s in the editor raises a doubt, and is placed by its pixels',
  async (_, window, painted) => {
    const mapper = await yardOnMap();
    await exportPainting(mapper, YARD, { window, painted });
    expect(await mapper.update()).toMatchObject({ code: 1, doubts: ['near-match'] });
    await mapper.update('-f');
    await expectPainting(mapper, YARD, window);
    await mapper.expectSettled();
  },
);

test('an export whose canvas was really scaled up raises no doubt or notice', async () => {
  const mapper = await yardOnMap();
  await exportPainting(mapper, YARD, { window: tilesOf(1, 1, 1, 1), painted: SMALL_PHOTO, scale: 2 });
  expect(await mapper.update()).toMatchObject(CLEAN);
  await expectPainting(mapper, YARD, tilesOf(1, 1, 1, 1));
});

test('an export from a larger canvas of another name lies on that canvas, if the last export shows in it', async () => {
  const mapper = await yardOnMap();
  await mapper.canvas('Yard big', 'A-1', '2x2');
  await exportPainting(mapper, YARD, { window: ALL, painted: LARGE_PHOTO });
  expect(await mapper.update()).toMatchObject(CLEAN);
  await expectPainting(mapper, YARD, ALL);

  await exportPainting(mapper, YARD, { window: ALL, painted: LARGE_PHOTO, old: 2 });
  expect(await mapper.update()).toMatchObject(CLEAN);
  await expectPainting(mapper, YARD, ALL);
});

/** Exports four numbered pictures, each half as wide and high as their canvas, and runs a dry update. */
async function updateWithFour(windowOf, scale) {
  const mapper = await Mapper.with(...FOUR, 'C-1', 'C-2');
  await mapper.canvas('Station', 'A-1', '3x2', '-p', '0.5');
  for (const index of [0, 1, 2, 3])
    await mapper.export(`Station 1942_${index + 1}.jpg`, windowOf(index), { old: 1, scale, mark: 60 * index });
  return mapper.box.json('update -n');
}

test('the four numbered quarters of a canvas raise a doubt, with advice to export it whole', async () => {
  const { doubts } = await updateWithFour((index) => [480 * (index % 2), 320 * Math.floor(index / 2), 480, 320], 2);
  expect(new Set(doubts.flatMap(({ files }) => files)).size).toBe(4);
  for (const doubt of doubts)
    expect(doubt).toMatchObject({ code: 'same-size', message: expect.stringContaining('Export the whole canvas') });
});

test('four numbered versions of a canvas at half size raise no doubt', async () => {
  expect(await updateWithFour(() => tilesOf(0, 0, 3, 2), 1)).toMatchObject({ code: 0, doubts: [] });
});
