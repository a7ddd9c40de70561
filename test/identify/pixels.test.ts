import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { fourTiles, groundAt } from '../support/ground.ts';
import { expectAt, pictureOf } from '../support/judged.ts';
import { painted } from '../support/pictures.ts';
import { cells, codes, jpeg } from '../support/sandbox.ts';
import { judgeComparison, judgePlacing } from '../support/trials.js';

const matchesOf = ({ tiles }) => tiles.flatMap(({ segments }) => segments.map(({ match }) => match));
const quarter = (col, row, layer = 'K') => `${layer}-Ax2.${col}-1x2.${row}.jpg`;

describe('trials on generated terrain', () => {
  test('crops, up to half covered and at unknown scales, are exact', async () => {
    const { box, trials } = await fourTiles();
    const made = await Promise.all([1, 2, 3, 4, 5].map((seed) => trials.crop(seed, [1, 2, 3, 0.5])));
    const report = await box.json('place -n');
    expect(made.map((trial) => judgePlacing(trial, report))).toEqual(Array(5).fill('exact'));
  });

  test('crops at free scales are exact at all four corners, with no -p', async () => {
    const { box, trials } = await fourTiles();
    const made = await Promise.all([3.75, 1.5, 2.5, 0.83].map((scale, i) => trials.freeScale(i + 1, scale)));
    const report = await box.json('place -n');
    expect(made.map((trial) => judgePlacing(trial, report))).toEqual(Array(4).fill('exact'));
  });

  test('a rotated crop is within its stated error, or is refused as rotated', async () => {
    const { box, trials } = await fourTiles();
    const made = await Promise.all([0.3, 3].map((degrees, i) => trials.turned(i + 1, degrees)));
    const report = await box.json('place -n');
    expect(made.map((trial) => judgePlacing(trial, report))).toEqual(['near', 'unknown']);
    expect(report.errors[0].message).toMatch(/rotated by about (2\.9|3|3\.1)° relative to the tiles/);
  });

  test('a picture that shows the tile on one side only is placed correctly on the other side too', async () => {
    const { box, trials } = await fourTiles();
    const made = await Promise.all([1, 4].map((seed) => trials.oneSided(seed)));
    const report = await box.json('place -n');
    for (const trial of made) expect(judgePlacing(trial, report)).toMatch(/^(exact|near)$/);
  });

  test('a picture of another area and blank paper are reported, and the other pictures are placed', async () => {
    const { box, trials } = await fourTiles();
    const unrelated = [await trials.unrelated(1, 'not here'), await trials.unrelated(2, 'blank paper')];
    await trials.crop(3, [1]);
    const { code, errors } = await box.json('place -y');
    expect([code, errors.flatMap(({ files }) => files)]).toEqual([1, unrelated.map(({ name }) => name)]);
    expect(box.list('.jgw').filter((name) => !/^[AB]-/.test(name))).toEqual(['crop3.jgw']);
  });

  test('repeating terrain, identical tiles and water stay unknown', async () => {
    const { box, trials } = await fourTiles();
    for (const trial of await trials.ambiguous(1)) {
      // Water would be tried at every scale, which is slow and has been tested above.
      const report = await box.json(`place ${trial.name} -n ${trial.kind === 'water' ? '-p 1' : ''}`);
      expect(judgePlacing(trial, report), trial.kind).toBe('unknown');
    }
  });

  test('no segment is wrongly reported or wrongly passed', async () => {
    const { box, trials } = await fourTiles();
    const made = await trials.layer(1, 3);
    const report = await box.json('check --verify');
    const verdicts = made.map((trial) => judgeComparison(trial, report));
    expect([...new Set(verdicts)].sort()).toEqual(['elsewhere', 'matches', 'unknown']);
  });
});

describe('--verify', () => {
  test('gives the name that each image should have, in this tile or the next, and writes nothing', async () => {
    const { box, save } = await fourTiles();
    await save(quarter(1, 1), [0, 0, 300, 300], 2);
    await save(quarter(2, 1), [0, 300, 300, 300], 2);
    await save(quarter(1, 2), [600, 0, 300, 300], 2);
    await save(quarter(2, 2), [303, 298, 300, 300], 2);
    expect(matchesOf(await box.json('-b A-1 -n'))).toEqual(Array(4).fill(undefined));
    const report = await box.json('-b A-1 --verify -y');
    expect([report.code, report.written, codes(report.doubts)]).toEqual([1, false, ['wrong-cell']]);
    expect(matchesOf(report)).toEqual(['matches', 'elsewhere', 'elsewhere', 'matches']);
    const { faults } = await box.json('check --verify');
    const advice = faults
      .filter(({ code }) => code === 'wrong-cell')
      .map(({ message }) => /Rename it (\S*)\.(?: |$)/.exec(message)[1]);
    expect(advice).toEqual([quarter(1, 2), 'K-Bx2.1-1x2.1.jpg']);
    expect((await box.run('batch --verify -n')).out).toContain('2 in place, 2 in the wrong cell.');
  });

  test('notices a segment that shows its own area at another scale', async () => {
    const { box, save } = await fourTiles();
    await save('K-Ax1.1-1x1.1.jpg', [20, 20, 560, 560], 2);
    const { faults } = await box.json('check --verify');
    expect(faults.find(({ code }) => code === 'wrong-cell').message).toMatch(/matches the tile at ×2, .* at ×1\.87/);
  });

  test('with no tile image, says that nothing was compared', async () => {
    const { box, save } = await fourTiles();
    await save(quarter(1, 1), [300, 300, 300, 300], 2);
    const report = await box.remove('A-1.jpg').json('-b A-1 --verify -y');
    expect([report.code, matchesOf(report)]).toEqual([0, ['unknown']]);
    expect(codes(report.notices)).toContain('not-compared');
  });
});

describe('pixels as evidence', () => {
  test.each([
    ['columns first, from 0', (col, row) => `A-1-${col}-${row}`, 300, 300],
    ['rows first, unlike GIMP', (col, row) => `A-1-${row}-${col}`, 300, 300],
    ['from the bottom left', (col, row) => `A-1_${col}_${1 - row}`, 300, 300],
    ['overlapping', (col, row) => `A-1_${row + 1}_${col + 1}`, 280, 320],
  ])('settle the order of pieces named %s', async (_, name, step, side) => {
    const { box, save } = await fourTiles();
    const places = cells(2).map(([col, row]) => [`${name(col - 1, row - 1)}.jpg`, (col - 1) * step, (row - 1) * step]);
    for (const [file, x, y] of places) await save(file, [x, y, side, side], 2);
    expect(await box.json('batch -y')).toMatchObject({ code: 0, doubts: [] });
    for (const [file, x, y] of places) await expectAt(box, file, groundAt(x, y, 2));
    expect(await box.json('check')).toMatchObject({ ok: true, images: 4 });
  });

  test('a crop cut after scaling is exact to its own pixel, and is not taken for a neighbouring tile afterwards', async () => {
    const { box, trials } = await fourTiles();
    const enlarged = await trials.cut(400, 400, 500, 500).resize(2000).png({ compressionLevel: 0 }).toBuffer();
    await sharp(enlarged).extract({ left: 102, top: 203, width: 1700, height: 1650 }).toFile(box.path('crop.jpg'));
    expect((await box.run('place crop.jpg -y')).code).toBe(0);
    await expectAt(box, 'crop.jpg', groundAt(425.5, 450.75, 4));
    expect((await box.json('-b A-1 -n')).tiles[0].across.tile).toBe('B-1');
  });

  test('a crop whose oblong pixels were made square is found', async () => {
    const { box, trials } = await fourTiles();
    box.remove('B-1.jgw').remove('A-2.jgw').remove('B-2.jgw').put({ 'A-1.jgw': '4\n0\n0\n-3\n2\n-1.5\n' });
    await trials.cut(40, 60, 420, 420).resize(840, 630, { fit: 'fill' }).toFile(box.path('yard.jpg'));
    expect((await box.run('place yard.jpg -y')).code).toBe(0);
    await expectAt(box, 'yard.jpg', [160, 2, 0, -180, 0, -2]);
  });

  test("a crop of another year's download of the same tile is exact", async () => {
    const { box, trials } = await fourTiles();
    box.put({ 'Y2020-A-1.jgw': '1\n0\n0\n-1\n0.5\n-0.5\n' });
    await trials.cut(0, 0, 600, 600).flip().toFile(box.path('Y2020-A-1.jpg'));
    await sharp(box.path('Y2020-A-1.jpg'))
      .extract({ left: 40, top: 60, width: 420, height: 420 })
      .toFile(box.path('yard.jpg'));
    expect((await box.run('place yard.jpg -y')).code).toBe(0);
    await expectAt(box, 'yard.jpg', groundAt(40, 60));
  });

  test('a large progressive canvas is found, cut without loss, and compared', async () => {
    const { box, trials } = await fourTiles();
    await trials
      .cut(0, 0, 1200, 1200)
      .resize(2400)
      .jpeg({ progressive: true, chromaSubsampling: '4:4:4' })
      .toFile(box.path('K.jpg'));
    expect((await box.run('cut --image K.jpg -c 1 -y')).out).toContain('lossless');
    await expectAt(box, 'K-Bx1.1-2x1.1.jpg', groundAt(600, 600, 2));
    expect((await box.json('check --verify')).segments.map(({ match }) => match)).toEqual(Array(4).fill('matches'));
  });

  test('-p gives an unusual scale', async () => {
    const { box, save } = await fourTiles();
    await save('crop.png', [100, 700, 400, 400], 1.6);
    expect((await box.run('place -p 0.625 -b A-2 -y')).code).toBe(0);
    await expectAt(box, 'crop.png', groundAt(100, 700, 1.6));
  });

  test.each(['', '--span 2x2'])('a canvas of four tiles is cut for each of them, with "%s"', async (flags) => {
    const { box, save } = await fourTiles();
    await save('K1977.jpg', [0, 0, 1200, 1200], 2);
    const { code, tiles } = await box.json(`cut -b A-1 --image K1977.jpg -c 2 ${flags} -y`);
    expect([code, tiles.map(({ base }) => base)]).toEqual([0, ['A-1', 'A-2', 'B-1', 'B-2']]);
    await expectAt(box, 'K1977-Bx2.2-2x2.1.jpg', groundAt(900, 600, 2));
    const { ok, segments } = await box.json('check --verify');
    expect([ok, segments.map(({ match }) => match)]).toEqual([true, Array(16).fill('matches')]);
  });

  test('the rest of a cell that a picture covers in part is transparent', async () => {
    const { box, save } = await fourTiles();
    await save('part.png', [450, 100, 400, 400]);
    const { tiles } = await box.json('cut -b A-1 --image part.png -c 1 --image-format png -y');
    expect(tiles.map(({ base }) => base)).toEqual(['A-1', 'B-1']);
    const [piece, source] = [await pictureOf(box, 'part-Bx1.1-1x1.1.png'), await pictureOf(box, 'part.png')];
    expect([piece.at(249, 100), piece.at(250, 100), piece.at(249, 99)]).toEqual([
      source.at(399, 0),
      [0, 0, 0, 0],
      [0, 0, 0, 0],
    ]);
  });

  test('with no evidence a picture covers the base, and a notice names --span', async () => {
    const { box } = await fourTiles();
    await painted(1200, 1200, () => 128).toFile(box.path('K.jpg'));
    const { tiles, notices } = await box.json('cut -b A-1 --image K.jpg -n');
    expect([tiles.length, notices.filter(({ message }) => message.includes('--span')).length]).toEqual([1, 1]);
  });

  test('--span needs no pixels, and keeps what lies where there is no tile unless it is flat', async () => {
    const { box, save, trials } = await fourTiles();
    box.put({ 'huge.jpg': jpeg(57600, 38400) });
    const { tiles } = await box.json('place huge.jpg -b B-1 --span 3x2 -n');
    expect(tiles[0].segments[0].world).toEqual([1 / 32, 0, 0, -1 / 32, 600 + 1 / 64, -1 / 64]);
    await save('K.jpg', [0, 0, 1200, 600]);
    const cut = await box.json('cut -b B-1 --image K.jpg --span 2x1 -n');
    expect([cut.tiles.length, codes(cut.notices).includes('no-tile-there')]).toEqual([2, true]);
    await trials.cut(600, 0, 600, 600).extend({ right: 600, background: 'white' }).toFile(box.path('K.jpg'));
    expect((await box.json('cut -b B-1 --image K.jpg --span 2x1 -n')).tiles.length).toBe(1);
  });
});
