// Simulates the errors that Windows gives for files that QGIS has open.
import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { addSegment, mapped } from '../support/layers.ts';

/** Makes the renames that `isLocked` picks fail with `code`. Returns a live list of the targets of successful moves. */
function failRenames(isLocked, code) {
  const rename = fs.renameSync;
  const moved = [];
  const spies = [
    vi.spyOn(Atomics, 'wait').mockReturnValue('ok'),
    vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
      if (isLocked(from, to)) throw Object.assign(new Error(code), { code });
      if (from !== to) moved.push(to);
      rename(from, to);
    }),
  ];
  onTestFinished(() => {
    for (const spy of spies) spy.mockRestore();
  });
  return moved;
}

async function folderNeedingUpdate() {
  const box = await mapped();
  await addSegment(box, 1);
  return box;
}

test.each(['EPERM', 'EBUSY'])('overviews that QGIS holds stop the write before it starts: %s', async (code) => {
  const box = await folderNeedingUpdate();
  const before = box.snapshot();
  const moved = failRenames((_, to) => to.endsWith('K.vrt.ovr'), code);
  const result = await box.runHere('update -y');
  expect(result).toMatchObject({ code: 1, err: expect.stringMatching(/K\.vrt\.ovr.*Close the project in QGIS/) });
  expect([moved, box.snapshot()]).toEqual([[], before]);
});

test('if QGIS opens the overviews during the write, the error names QGIS and the write is rolled back', async () => {
  const box = await folderNeedingUpdate();
  const before = box.snapshot();
  failRenames((from, to) => from !== to && to.endsWith('K.vrt.ovr'), 'EPERM');
  expect((await box.runHere('update -y')).err).toMatch(/K\.vrt\.ovr.*Close the project in QGIS.*Nothing was changed/);
  expect(box.snapshot()).toEqual(before);
});

test('the error for a kind of file that QGIS never locks is about permissions', async () => {
  const box = await folderNeedingUpdate();
  failRenames((_, to) => to.endsWith('.pgw'), 'EPERM');
  expect((await box.runHere('update -y')).err).toMatch(/permission is denied/);
});
