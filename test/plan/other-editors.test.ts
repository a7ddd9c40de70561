// Exports that have a canvas's name but cannot be placed, and the advice that they get.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Mapper, SIDE } from '../support/exports.ts';
import { tiffOf } from '../support/gimp-files.ts';
import { painted } from '../support/pictures.ts';
import { codes } from '../support/sandbox.ts';

const CANVAS = { width: 2 * SIDE, height: SIDE };

async function folderWithCanvas() {
  const { box } = await Mapper.with('A-1', 'B-1');
  await box.run('canvas -b A-1 --span 2x1 --name Station -y');
  await box.run('update -y');
  return box;
}

const flatPng = (width, height) =>
  painted(width, height, () => 90)
    .png()
    .toBuffer();
const noticesWith = (code, { notices }) => notices.filter((notice) => notice.code === code);

describe('an export in a format that is not read', () => {
  test('gets a notice from update and check, unless it is unrelated or a working file', async () => {
    const box = await folderWithCanvas();
    const names = ['Station 1942.avif', 'station-1950.JXL', 'holiday.avif', 'Station 1942.xcf'];
    box.put(Object.fromEntries(names.map((name) => [name, 'pixels'])));
    for (const command of ['update -y', 'check']) {
      const report = await box.json(command);
      expect([report.code, noticesWith('unsupported-format', report)]).toMatchObject([
        0,
        [
          { files: ['Station 1942.avif'], message: expect.stringMatching(/not on the map.* AVIF .* as a PNG/) },
          { files: ['station-1950.JXL'], message: expect.stringContaining('JPEG XL') },
        ],
      ]);
    }
    expect((await box.run('update -y')).out).not.toContain('Everything is up to date');
  });

  test('gets no notice while a newer PNG has its name', async () => {
    const box = await folderWithCanvas();
    box.put({ 'Station 1942.avif': 'pixels', 'Station 1942.png': await flatPng(CANVAS.width, CANVAS.height) });
    expect(noticesWith('unsupported-format', await box.json('update -y'))).toEqual([]);
    const later = new Date(Date.now() + 60_000);
    fs.utimesSync(box.path('Station 1942.avif'), later, later);
    expect(noticesWith('unsupported-format', await box.json('update -y'))).toHaveLength(1);
  });
});

describe('a layer that was exported without its margin', () => {
  test('is told the size of its canvas, and a TIFF is told what to choose in GIMP', async () => {
    const box = await folderWithCanvas();
    box.put({
      'Station 1942.png': await flatPng(211, 97),
      'Station 1950.tif': tiffOf({ width: 150, height: 101, offset: { x: 200, y: 100 } }),
    });
    const report = await box.json('update -y');
    const adviceFor = (name) => noticesWith('not-found', report).find(({ files }) => files.includes(name)).message;
    expect(report.code).toBe(0);
    expect(adviceFor('Station 1942.png')).toMatch(/211×97 pixels.*Station is 640×320.*margin not trimmed/);
    expect(adviceFor('Station 1950.tif')).toMatch(/200 pixels across and 100 down.*Layer > Layer to Image Size/);
  });

  test.each([
    ["the canvas's size", CANVAS],
    ["half the canvas's size", { width: SIDE, height: SIDE / 2 }],
  ])('is held back if it is offset and happens to have %s', async (_, size) => {
    const box = await folderWithCanvas();
    box.put({ 'Station 1942.tif': tiffOf({ ...size, offset: { x: 40, y: 0 } }) });
    const { code, doubts } = await box.json('update -y');
    expect([code, codes(doubts)]).toEqual([1, expect.arrayContaining(['gimp-setting'])]);
    expect(box.list().filter((name) => name.startsWith('Station 1942'))).toEqual(['Station 1942.tif']);
  });

  test('is placed if its position tags are zero', async () => {
    const box = await folderWithCanvas();
    box.put({ 'Station 1942.tif': tiffOf({ ...CANVAS, offset: { x: 0, y: 0 } }) });
    expect([(await box.run('update -y')).code, box.has('Station 1942.vrt')]).toEqual([0, true]);
  });
});

test("advice names GIMP 3's menu before GIMP 2.10's", async () => {
  const box = await folderWithCanvas();
  box.put({ 'old.tif': tiffOf({ width: SIDE, height: SIDE, pixel: Uint16Array.of(900, 900, 900, 30000) }) });
  const { err } = await box.run('place old.tif -b A-1 --span 1x1 -n');
  expect(err).toMatch(/"8-bit integer" and "Non-Linear" under Image > Encoding.*2\.10.*Image > Precision/);
});

test('a new 16-bit layer is added from its own file, like any other', async () => {
  const box = await folderWithCanvas();
  box.put({ 'Station 1950.tif': tiffOf({ ...CANVAS, pixel: Uint16Array.of(900, 900, 900) }) });
  const { out } = await box.run('update -y');
  expect(out).toMatch(/Drag Station 1950\.vrt into QGIS.*\n.*its own contrast for Station 1950/);
  expect(out).not.toContain('remove');
});
