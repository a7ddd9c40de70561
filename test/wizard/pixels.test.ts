import { describe, expect, test } from 'vitest';
import { makeDemo } from '../../scripts/demo-folder.js';
import { fourTiles, groundAt } from '../support/ground.ts';
import { expectAt } from '../support/judged.ts';
import { painted } from '../support/pictures.ts';
import { cells, Sandbox } from '../support/sandbox.ts';
import { DOWN, END, ENTER, ESC, HOME, TAB, WALK, wizard } from '../support/wizard.ts';

const cell = (col, row) => `K-Ax2.${col}-1x2.${row}.jpg`;

/** Layer K of tile A-1, with the cells on one diagonal swapped if `swapped`. */
async function withLayer(swapped) {
  const made = await fourTiles();
  for (const [col, row] of cells(2)) {
    await made.save(swapped ? cell(row, col) : cell(col, row), [300 * (col - 1), 300 * (row - 1), 300, 300], 2);
  }
  return made;
}

test('two swapped segments are caught, however fast y is typed', async () => {
  const { box } = await withLayer(true);
  const before = box.snapshot();
  const { press } = await wizard(box);
  expect(await press(`${WALK}y`, 'in the wrong cell')).toMatch(/Rename it\s+K-Ax2\.1-1x2\.2\.jpg.*name\s+is\s+taken/s);
  expect(await press(ESC, 'Review A-1')).toContain('2,1 new !');
  expect(box.snapshot()).toEqual(before);
});

test('v shows the picture, in shades of text where there is no colour, and flicks, zooms and moves', async () => {
  const { box } = await withLayer(true);
  const { press } = await wizard(box.remove(cell(1, 1)));
  await press(WALK, 'Review A-1');
  const over = await press('v', 'over the dimmed tiles, 1:14');
  const alone = await press(' ', 'the tiles alone');
  const picture = (screen) => screen.split('\n').slice(1, -1).join('\n');
  expect([new Set(picture(alone)).size > 4, picture(alone) === picture(over)]).toEqual([true, false]);
  const close = picture(await press('+++', 'the tile’s own pixels'));
  const moved = picture(await press(DOWN));
  // A move is a quarter of the screen, which is 11 pixels: its rows are no longer paired as they were.
  expect([close === picture(alone), moved === close]).toEqual([false, false]);
  await press(ESC, 'Review A-1');
});

test('the last screen leads on to QGIS and to check', async () => {
  const { box } = await withLayer(false);
  const { press, choose } = await wizard(box);
  await press(`${WALK}y`, 'Wrote 4 world files');
  await choose('Get it ready for QGIS', 'layers.qlr');
  await press('y', 'Drag layers.qlr into QGIS');
  await choose('Check', 'Checked 4 segment images: no faults');
  expect(['K.vrt', 'K.vrt.ovr', 'layers.qlr'].filter((name) => !box.has(name))).toEqual([]);
});

describe('from the keyboard alone', () => {
  test("GIMP's slices, a crop and a canvas end exactly where they belong", async () => {
    const { box, save } = await fourTiles();
    for (const [col, row] of cells(2))
      await save(`B-2-${col - 1}-${row - 1}.jpg`, [300 + 300 * col, 300 + 300 * row, 300, 300], 2);
    await save('era.jpg', [0, 0, 1200, 1200]);
    await save('yard.jpg', [351, 423, 420, 400], 3);
    const { press, choose } = await wizard(box);
    await press(`${WALK}y`, 'Wrote 4 world files');
    await expectAt(box, 'B-2-1-0.jpg', groundAt(900, 600, 2));

    await choose('Next tile');
    await press(TAB, '2 exports are waiting');
    await choose('Look at one', /> era\.jpg +new\n +yard\.jpg +new/);
    await press(ENTER + END + ENTER, 'Review 4 tiles');
    await press('x', 'Review the cut');
    await choose('Layer');
    await press(`K1977${ENTER}`, /Layer +K1977/);
    await choose('Divisor');
    await press(`2${ENTER}`, /Divisor +2/);
    await choose('Format', 'TIFF with JPEG');
    await press(DOWN + ENTER, /Format +PNG/);
    await press(HOME + ENTER, /Review 4 tiles.*Write 16 images/s);
    await press('y', 'Wrote 16 images');
    await expectAt(box, 'K1977-Bx2.1-1x2.2.png', groundAt(600, 300));

    await choose('Next tile');
    await press(TAB, '1 export is waiting');
    await press(ENTER, /yard\.jpg.*New: cut/s);
    await press('p', 'New: placed whole');
    await press('y', 'Wrote');
    await expectAt(box, 'yard.jpg', groundAt(351, 423, 3));
    expect(await box.json('check')).toMatchObject({ ok: true });
  });

  test('an image that is not found is given its top-left tile and span', async () => {
    const { box } = await fourTiles();
    await painted(600, 300, () => 200).toFile(box.path('paper.png'));
    const { press } = await wizard(box);
    await press(ENTER, /not found on the tiles/i);
    expect(await press('', 'press t')).not.toMatch(/--span| -b /);
    await press(`ta-2${ENTER + ENTER}`, 'Type how many tiles');
    await press(`2x1${ENTER}`, /2×1 tiles\sfrom A-2/);
    await press('y', 'Wrote 1 layer from 1 picture');
    await expectAt(box, 'paper.png', groundAt(0, 600, 0.5));
  });
});

test('the demo is five Enters and y', async () => {
  const box = new Sandbox();
  await makeDemo(box.dir);
  const { press } = await wizard(box);
  expect(await press(WALK, 'All 14 segments show the part of the tile that they should')).not.toMatch(/^[•!✗]/m);
  await press('y', 'Wrote 14 world files and 14 sidecars');
});
