// Which tiles a canvas holds, where they lie on it, and which canvases are refused.
import { describe, expect, test } from 'vitest';
import { DEFAULT_CANVAS } from '../../src/choices/choices.ts';
import { refuseTooLarge } from '../../src/plan/canvas/canvas-job.ts';
import { planCanvas } from '../../src/plan/canvas/plan-canvas.ts';
import { at, kinds, Scene, SETTINGS, where } from '../support/scene.ts';
import { noteKinds, sceneWith } from '../support/tile-folder.ts';

function canvasFrom({ folder }, tile, [columns, rows], canvas = {}, settings = {}) {
  const choices = { ...SETTINGS, base: folder.tileNamed(tile), ...settings };
  return planCanvas(folder, choices, { ...DEFAULT_CANVAS, span: { columns, rows }, ...canvas }, {});
}

const tilesOn = ({ canvas }) =>
  canvas.tiles.map(({ file, window: { x, y, width, height } }) => `${file.source} ${x},${y} ${width}×${height}`);
const positionOf = ({ tiles }) => where(tiles[0].layers[0].cells[0].affine);
const messageOf = ({ notices }, wanted) => notices.find(({ kind }) => kind === wanted)?.message;
const _withCrs = (code) => `<PAMDataset><SRS>EPSG:${code}</SRS></PAMDataset>`;

describe('the tiles on a canvas', () => {
  test.each([
    ['B-1', [2, 1], [100, 0, 1], ['B-1.jpg 0,0 100×100', 'C-1.jpg 100,0 100×100']],
    ['B-1', [1, 2], [100, 0, 1], ['B-1.jpg 0,0 100×100', 'B-2.jpg 0,100 100×100']],
    ['C-2', [-2, 1], [100, 100, 1], ['B-2.jpg 0,0 100×100', 'C-2.jpg 100,0 100×100']],
    ['C-2', [1, -2], [200, 0, 1], ['C-1.jpg 0,0 100×100', 'C-2.jpg 0,100 100×100']],
  ])('from %s over %j tiles', async (tile, span, position, tiles) => {
    const plan = await canvasFrom(new Scene(), tile, span);
    expect([positionOf(plan), tilesOn(plan)]).toEqual([position, tiles]);
    expect([plan.canvas.hasGaps, noteKinds(plan)]).toEqual([false, ['canvas-size', 'canvas-use']]);
  });

  test.each([
    ['overlap by 20', { 'B-1': [80, 0, 100, 100], 'C-1': [160, 0, 100, 100] }, 260],
    ['end with a clipped one', { 'B-1': [100, 0, 100, 100], 'C-1': [200, 0, 35, 100] }, 235],
    ['have one missing', { 'C-1': [200, 0, 35, 100] }, 235],
    ['have their last only in the row below', { 'B-1': [100, 0, 100, 100], 'C-2': [200, 100, 35, 100] }, 235],
    ['are a rounding error apart', { 'B-1': [100.001, 0, 100, 100], 'C-1': [200.001, 0, 100, 100] }, 300],
  ])('three columns of tiles that %s', async (_, others, width) => {
    const scene = sceneWith({ 'A-1': [0, 0, 100, 100], ...others });
    const { canvas } = await canvasFrom(scene, 'A-1', [3, 2]);
    expect(canvas.size).toEqual({ width, height: 200 });
  });

  test('the finest tile sets the pixel size and lies on top', async () => {
    const scene = new Scene(['B-1']).picture('A-1.jpg', 200).world('A-1.jpg', at(0, 0, 2));
    const plan = await canvasFrom(scene, 'B-1', [-2, 1]);
    expect([positionOf(plan), tilesOn(plan)]).toEqual([
      [0, 0, 2],
      ['B-1.jpg 200,0 200×200', 'A-1.jpg 0,0 200×200'],
    ]);
  });

  test.each([
    ['jpg', /white/],
    ['png', /clear|transparent/],
  ])('a missing tile leaves a gap in a %s canvas', async (format, colour) => {
    const plan = await canvasFrom(new Scene(['A-1', 'C-1']), 'A-1', [3, 1], { format });
    expect(plan.canvas.hasGaps).toBe(true);
    expect(messageOf(plan, 'no-tile-there')).toMatch(colour);
  });

  // Two tiles cover 400×200 map units.
  test.each([
    [4, { width: 100, height: 50 }, undefined],
    [3, { width: 133, height: 67 }, expect.stringContaining('3.0075')],
    [16, { width: 25, height: 13 }, expect.stringContaining('16')],
  ])('a pixel size of %d gives %j pixels', async (value, size, notice) => {
    const plan = await canvasFrom(new Scene(), 'A-1', [2, 1], {}, { pixelSize: { value } });
    expect([plan.canvas.size, messageOf(plan, 'rounded')]).toEqual([size, notice]);
  });

  test('the quality is the one that was asked for', async () => {
    const { canvas } = await canvasFrom(new Scene(), 'A-1', [2, 1], { quality: 71 });
    expect([canvas.quality, canvas.lossless]).toEqual([71, false]);
  });
});

describe('the memory that GIMP will need', () => {
  const adviceFor = async (width, height) =>
    messageOf(
      await canvasFrom(sceneWith({ 'A-1': [0, 0, width, height] }), 'A-1', [1, 1], { format: 'tif' }),
      'canvas-size',
    );

  test('is 9 bytes a pixel, 9 more to export a JPEG, and 4 for each layer', async () => {
    expect(await adviceFor(65_500, 200)).toMatch(/236 MB.*52 MB.*118 MB/);
  });

  test('leaves out the JPEG if the canvas is too large for one', async () => {
    expect((await adviceFor(100, 100_000)).match(/\d+ MB/g)).toEqual(['90 MB', '40 MB']);
  });
});

describe('a canvas is refused', () => {
  test.each([
    ['jpg', [65_500, 1], [65_501, 1], /JPEG/],
    ['jpg', [1, 65_500], [1, 65_501], /JPEG/],
    ['tif', [524_288, 1], [524_289, 1], /524,288/],
    ['png', [100_000, 43_000], [100_000, 43_001], /4\.3 gigapixels/],
    ['png', [5, 1], [5, 0], /smaller pixel size/],
  ])('as %s, not at %j pixels but at %j', (format, allowed, refused, reason) => {
    const check = ([width, height]) => refuseTooLarge('Canvas', { width, height }, { format });
    expect(() => check(allowed)).not.toThrow();
    expect(() => check(refused)).toThrow(reason);
  });

  test.each(['b-1', 'CON', 'lpt1', '.hidden', 'K-Ax2.1-1x2.1'])('with the name %s', async (name) => {
    await expect(canvasFrom(new Scene(), 'A-1', [1, 1], { name })).rejects.toThrow(/name/);
  });

  test.each([
    [
      'is upside down',
      (scene) => scene.world('B-1.jpg', { ...at(100, 100), down: { x: 0, y: 2 } }),
      /B-1\.jpg.*gdalwarp/,
    ],
    [
      'holds floating-point values',
      (scene) => scene.picture('B-1.jpg', 100, 100, { dataType: 'Float32' }),
      /Float32.*gdal_translate -ot Byte -scale .*B-1\.jpg B-1-copy\.tif/,
    ],
    ['is 16-bit', (scene) => scene.picture('B-1.jpg', 100, 100, { format: 'png', dataType: 'UInt16' }), /B-1.*16-bit/],
  ])('if a tile %s', async (_, spoil, reason) => {
    await expect(canvasFrom(spoil(new Scene(['A-1', 'B-1'])), 'A-1', [2, 1])).rejects.toThrow(reason);
  });

  test('if no tile has an image', async () => {
    const scene = sceneWith({ 'A-1': [0, 0], 'B-1': [100, 0], 'A-2': [0, 100] });
    await expect(canvasFrom(scene, 'A-1', [1, 1])).rejects.toThrow(/A-1\.jgw/);
  });

  test('unless a converted copy of the same size stands in for the tile that cannot be decoded', async () => {
    const withCopy = (side) =>
      new Scene(['A-1', 'B-1']).picture('B-1.jpg', 100, 100, { format: 'jp2' }).picture('B-1-copy.tif', side);
    expect(tilesOn(await canvasFrom(withCopy(100), 'A-1', [2, 1]))).toContain('B-1-copy.tif 100,0 100×100');
    await expect(canvasFrom(withCopy(50), 'A-1', [2, 1])).rejects.toThrow(/JPEG 2000/);
  });
});

describe('making a canvas under a name that is taken', () => {
  const made = () => new Scene().canvas('Canvas', at(0, 0));

  test('raises no doubt if the old canvas is unpainted and starts at the same tile', async () => {
    expect((await canvasFrom(made(), 'A-1', [3, 2])).doubts).toEqual([]);
  });

  test.each([
    ['starts at another tile', made, 'B-1', /another corner/],
    ['has been painted', () => made().picture('Canvas.jpg', 200), 'A-1', /has been painted/],
    ['was not made as a canvas', () => new Scene().picture('Canvas.jpg', 200), 'A-1', /may be painted/],
  ])('raises a doubt if the old picture %s', async (_, scene, tile, reason) => {
    const { doubts } = await canvasFrom(scene(), tile, [2, 2]);
    expect(kinds(doubts)).toContain('replace');
    expect(doubts.find(({ files }) => files.includes('Canvas.jpg')).message).toMatch(reason);
  });
});
