import sharp from 'sharp';
import { expect, test } from 'vitest';
import { Mapper, SIDE } from '../support/exports.ts';
import { painted } from '../support/pictures.ts';
import { aux, codes } from '../support/sandbox.ts';

// The canvas is two tiles side by side at ×2, so it is cut into 4×2 cells of SIDE pixels.
const [WIDTH, HEIGHT] = [4 * SIDE, 2 * SIDE];
const shade = (x, y) => 40 + ((x + 2 * y) % 400) / 2.5;
const within = (boxes, x, y) => boxes.some(([left, top, w, h]) => x >= left && x < left + w && y >= top && y < top + h);

function photos(boxes, { channels = 4, max = 255, under = 0 } = {}) {
  const paint = (x, y, band) => (band < channels - 1 ? shade(x, y) : within(boxes, x, y) ? 255 : under) * (max / 255);
  return painted(WIDTH, HEIGHT, paint, channels, max > 255 ? Uint16Array : Uint8Array);
}

async function canvas(pixelSize = 0.5) {
  const { box } = await Mapper.with('A-1', 'B-1');
  await box.run(`canvas -b A-1 --span 2x1 -p ${pixelSize} --name S --crs 2193 -y`);
  return box;
}

const cellsIn = (box) =>
  box.list().flatMap((name) => /^S1942-(.x2\.\d)-1x2\.(\d)\.(?:jpg|png)$/.exec(name)?.slice(1).join('/') ?? []);

async function expectSettled(box) {
  const { code, faults, notices } = await box.json('check');
  expect([code, faults, codes(notices).filter((kind) => kind !== 'no-crs')]).toEqual([0, [], []]);
  expect(await box.json('update -y')).toMatchObject({ code: 0, written: false });
}

/** It ends on the edges of Ax2.2/1 but for one pixel, in the corner of Bx2.1/2. */
const PHOTO = [
  [SIDE, 53, SIDE, SIDE - 53],
  [2 * SIDE, SIDE, 1, 1],
];

test.each([
  ['PNG', 'png', () => photos(PHOTO)],
  ['grey PNG', 'png', () => photos(PHOTO, { channels: 2 })],
  ['16-bit PNG', 'png', () => photos(PHOTO, { max: 65535 })],
  ['16-bit grey PNG', 'png', () => photos(PHOTO, { max: 65535, channels: 2 })],
  ['indexed PNG', 'png', () => photos(PHOTO).png({ palette: true, effort: 1, dither: 0 })],
  ['PNG that is all but clear elsewhere', 'png', () => photos(PHOTO, { under: 5 })],
  ['TIFF', 'tif', () => photos(PHOTO).tiff({ compression: 'deflate' })],
  ['WebP', 'webp', () => photos(PHOTO).webp({ effort: 0 })],
])('a %s gets segments only where it shows something', async (_, ending, make) => {
  const box = await canvas();
  await make().toFile(box.path(`S1942.${ending}`));
  const { code, notices } = await box.json('update -y');
  expect([code, cellsIn(box)]).toEqual([0, ['Ax2.2/1', 'Bx2.1/2']]);
  expect(codes(notices)).not.toContain('alpha-lost');
  await expectSettled(box);
});

test('so does one that is clear by a no-data value', async () => {
  const box = await canvas();
  await painted(WIDTH, HEIGHT, (x, y) => (within(PHOTO, x, y) ? shade(x, y) : 0), 1).toFile(box.path('S1942.png'));
  box.put({ 'S1942.png.aux.xml': aux('<PAMRasterBand band="1"><NoDataValue>0</NoDataValue></PAMRasterBand>') });
  await box.run('update -y');
  expect(cellsIn(box)).toEqual(['Ax2.2/1', 'Bx2.1/2']);
});

test('the segments are those that cut makes, which still makes the clear ones too', async () => {
  const [updated, cut] = [await canvas(SIDE / 651), await canvas(SIDE / 651)];
  for (const box of [updated, cut]) {
    // Its cells are no whole number of pixels, so it is resampled.
    await photos([[700, 400, 301, 177]])
      .resize(1302, 651)
      .toFile(box.path('S1942.png'));
  }
  await updated.run('update -y');
  expect(codes((await cut.json('cut -b A-1 --span 2x1 --image S1942.png -c 2 -y')).notices)).toContain('alpha-lost');
  expect([cellsIn(updated), cellsIn(cut).length]).toEqual([['Bx2.1/2', 'Bx2.2/2'], 8]);
  const name = 'S1942-Bx2.1-1x2.2.jpg';
  expect(updated.snapshot()[name] === cut.snapshot()[name]).toBe(true);
});

test('when the photo is moved, its segments move with it', async () => {
  const box = await canvas();
  await photos([[100, 50, 300, 100]]).toFile(box.path('S1942.png'));
  await box.run('update -y');
  expect(cellsIn(box)).toEqual(['Ax2.1/1', 'Ax2.2/1']);

  await photos([[500, 250, 200, 50]]).toFile(box.path('S1942.png'));
  expect(await box.json('update -y')).toMatchObject({ code: 0, doubts: [] });
  expect(cellsIn(box)).toEqual(['Ax2.2/1', 'Bx2.1/1']);
  expect(box.list().filter((name) => name.startsWith('S1942-Ax2.1'))).toEqual([]);
  const { data } = await sharp(box.path('S1942-Bx2.1-1x2.1.jpg'))
    .greyscale()
    .raw()
    .toBuffer({ resolveWithObject: true });
  expect(Math.abs(data[270 * SIDE + 30] - shade(2 * SIDE + 30, 270))).toBeLessThan(4);
  await expectSettled(box);

  // Nothing of it is left on the first tile.
  await photos([[1000, 400, 100, 100]]).toFile(box.path('S1942.png'));
  expect(await box.json('update -y')).toMatchObject({ code: 0, doubts: [] });
  expect(cellsIn(box)).toEqual(['Bx2.2/2']);
  await expectSettled(box);

  box.remove('S1942-Bx2.2-1x2.2.jpg');
  await box.run('update -y');
  expect(cellsIn(box)).toEqual(['Bx2.2/2']);
});

test('an export that shows nothing at all is said to', async () => {
  const box = await canvas();
  await photos([]).toFile(box.path('S1942.png'));
  const { code, notices } = await box.json('update -y');
  expect([code, cellsIn(box)]).toEqual([0, []]);
  expect(notices.find((note) => note.code === 'blank').message).toMatch(/^S1942\.png is wholly transparent/);
});

test('cut speaks of the masks that a JPEG crop gets, and update does not', async () => {
  const mapper = await Mapper.with('A-1', 'B-1');
  await mapper.export('K1942.jpg', [100, 40, 400, 240]);
  const { notices: ofCut } = await mapper.box.json('cut --image K1942.jpg -y');
  expect(ofCut.find(({ code }) => code === 'alpha-lost').message).toMatch(/ Use --image-format png or tif\.$/);

  await mapper.export('K1942.jpg', [100, 40, 400, 240], { mark: 200 });
  const { written, notices } = await mapper.box.json('update -y');
  expect([written, codes(notices).includes('alpha-lost')]).toEqual([true, false]);
});
