// A cut or a canvas is refused before anything is written if its estimated size exceeds the free space.
import { describe, expect, test } from 'vitest';
import { DEFAULT_CANVAS, DEFAULT_CUT } from '../../src/choices/choices.ts';
import { planCanvas } from '../../src/plan/canvas/plan-canvas.ts';
import { requireRoom, roughBytes } from '../../src/plan/cut/cut-job.ts';
import { planCutOfAll } from '../../src/plan/cut/plan-cut.ts';
import { Scene, SETTINGS } from '../support/scene.ts';

const RGB = { format: 'png', width: 1000, height: 800, bands: 3, dataType: 'Byte' };

/** A piece that is made from a square of the source, `side` pixels wide, enlarged by `scale`. */
function piece(side, scale = 1, corner = 0) {
  const pixels = { width: side * scale, height: side * scale };
  return { pixels, covered: { x: 0, y: 0, ...pixels }, window: { x: corner, y: corner, width: side, height: side } };
}

const job = (fields) => ({ source: 'K.png', header: RGB, format: 'png', quality: 90, pieces: [piece(100)], ...fields });

describe('the estimated size of a cut', () => {
  // One piece of 100×100 RGB pixels has 30,000 samples.
  test.each([
    ['PNG', { format: 'png' }, 30_000 * 0.7],
    ['TIFF', { format: 'tif' }, 30_000 * 0.9],
    ['JPEG', { format: 'jpg' }, 30_000 * 0.14],
    ['TIFF with JPEG compression', { format: 'tif', compression: 'jpeg' }, 30_000 * 0.14],
    ['JPEG, halved by 18 points less of quality', { format: 'jpg', quality: 72 }, 30_000 * 0.07],
    ['two pieces', { pieces: [piece(100), piece(200)] }, 150_000 * 0.7],
    ['grey', { header: { ...RGB, bands: 1 } }, 10_000 * 0.7],
    ['RGB with alpha', { header: { ...RGB, bands: 4, alpha: true } }, 40_000 * 0.7],
    ['RGB with a mask', { header: { ...RGB, masked: true } }, 40_000 * 0.7],
    ['CMYK', { header: { ...RGB, bands: 4, cmyk: true } }, 40_000 * 0.7],
    ['16 bits', { header: { ...RGB, dataType: 'UInt16' } }, 60_000 * 0.7],
    ['PNG enlarged ×32, which packs 4 times as well', { pieces: [piece(10, 32)] }, (307_200 * 0.7) / 4],
    [
      'JPEG enlarged ×32, which packs 16 times as well',
      { format: 'jpg', pieces: [piece(10, 32)] },
      (307_200 * 0.14) / 16,
    ],
    ['a reduced piece, which packs no worse', { pieces: [piece(200, 0.5)] }, 30_000 * 0.7],
    [
      'a lossless split, which takes its share of the source file',
      { lossless: true, sourceBytes: 80_000, pieces: [piece(100), piece(200)] },
      5000,
    ],
  ])('%s', (_, fields, bytes) => {
    expect(roughBytes(job(fields))).toBeCloseTo(bytes, 6);
  });
});

describe('the space that a cut needs', () => {
  const RGBA = { ...RGB, bands: 4, alpha: true };
  const inMiddle = [piece(100, 1, 300)];

  // Each figure is the decoded source, which is kept on disk while the cut runs, plus the pieces.
  test.each([
    ['one picture', [job()], 2_400_000 + 21_000],
    ['two pictures, decoded one at a time', [job({ header: { ...RGB, width: 2000 } }), job()], 4_800_000 + 42_000],
    ['a lossless split, which decodes nothing', [job({ lossless: true, sourceBytes: 80_000 })], 1000],
    [
      'a transparent picture, of which only the painted part and a margin of 5 pixels are decoded',
      [job({ header: RGBA, skipsTransparent: true, pieces: inMiddle })],
      110 * 110 * 4 + 28_000,
    ],
    ['a transparent picture that is cut whole', [job({ header: RGBA, pieces: inMiddle })], 3_200_000 + 28_000],
    ['an opaque picture', [job({ skipsTransparent: true, pieces: inMiddle })], 2_400_000 + 21_000],
    [
      'a transparent TIFF, which is decoded whole',
      [job({ header: { ...RGBA, tiff: {} }, skipsTransparent: true, pieces: inMiddle })],
      3_200_000 + 28_000,
    ],
  ])('%s', (_, jobs, bytes) => {
    const withFree = (free) => () => requireRoom({ path: '/photos', freeBytes: () => free }, jobs);
    expect(withFree(bytes)).not.toThrow();
    expect(withFree(bytes - 1)).toThrow(/K\.png.*\/photos/);
  });

  test('the refusal gives the space needed, the temporary part of it, and the space free', () => {
    const large = job({ header: { ...RGB, width: 10_000, height: 10_000 }, pieces: [piece(10_000)] });
    expect(() => requireRoom({ path: '/photos', freeBytes: () => 7e6 }, [large])).toThrow(/510 MB.*300 MB.*7 MB/);
  });
});

describe('planning checks the free space', () => {
  function folderWithFree(bytes) {
    const { folder } = new Scene(['A-1', 'B-1', 'A-2', 'B-2', 'A-3', 'B-3']);
    folder.dir.freeBytes = () => bytes;
    return folder;
  }

  test('for a cut of every tile', async () => {
    const settings = { ...SETTINGS, grid: { columns: 1, rows: 1 } };
    const plan = (free) => planCutOfAll(folderWithFree(free), settings, { ...DEFAULT_CUT, format: 'png' }, {});
    const needed = 30_000 + 6 * 21_000;
    expect((await plan(needed)).tiles).toHaveLength(6);
    await expect(plan(needed - 1)).rejects.toThrow(/free/);
  });

  // A row of two tiles is 60,000 bytes once decoded, and at most two rows are on disk at a time.
  test.each([
    ['jpg', 1, 60_000 + 20_000 * 0.3],
    ['jpg', 3, 120_000 + 60_000 * 0.3],
    ['png', 3, 120_000 + 60_000 * 6],
  ])('for a %s canvas of %i rows', async (format, rows, needed) => {
    const plan = (free) => {
      const folder = folderWithFree(free);
      const canvas = { ...DEFAULT_CANVAS, format, span: { columns: 2, rows } };
      return planCanvas(folder, { ...SETTINGS, base: folder.tileNamed('A-1') }, canvas, {});
    };
    expect((await plan(needed)).canvas.size).toEqual({ width: 200, height: 100 * rows });
    await expect(plan(needed - 1)).rejects.toThrow(/Canvas.*free/);
  });
});
