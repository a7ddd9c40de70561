// Windows' refusals, simulated.
import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { addSegment, mapped } from '../support/layers.ts';

/** Returns the names that files were moved to before the first refusal. */
function refuse(isHeld, code) {
  const [rename, moved] = [fs.renameSync, []];
  const spies = [
    vi.spyOn(Atomics, 'wait').mockReturnValue('ok'),
    vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
      if (isHeld(from, to)) throw Object.assign(new Error(code), { code });
      if (from !== to) moved.push(to);
      rename(from, to);
    }),
  ];
  onTestFinished(() => {
    for (const spy of spies) spy.mockRestore();
  });
  return moved;
}

async function due() {
  const box = await mapped();
  await addSegment(box, 1);
  return box;
}

test.each(['EPERM', 'EBUSY'])('overviews that QGIS holds stop the write before it starts: %s', async (code) => {
  const box = await due();
  const before = box.snapshot();
  const moved = refuse((_, to) => to.endsWith('K.vrt.ovr'), code);
  const result = await box.runHere('update -y');
  expect(result).toMatchObject({ code: 1, err: expect.stringMatching(/K\.vrt\.ovr.*Close the project in QGIS/) });
  expect([moved, box.snapshot()]).toEqual([[], before]);
});

test('QGIS is named too if it opens them during the write, which is taken back', async () => {
  const box = await due();
  const before = box.snapshot();
  refuse((from, to) => from !== to && to.endsWith('K.vrt.ovr'), 'EPERM');
  expect((await box.runHere('update -y')).err).toMatch(/K\.vrt\.ovr.*Close the project in QGIS.*Nothing was changed/);
  expect(box.snapshot()).toEqual(before);
});

test('a file that QGIS cannot be holding is still a matter of permissions', async () => {
  const box = await due();
  refuse((_, to) => to.endsWith('.pgw'), 'EPERM');
  expect((await box.runHere('update -y')).err).toMatch(/permission is denied/);
});
