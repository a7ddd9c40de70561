import { expect, test } from 'vitest';
import { BASE, codes, demo, jpeg, segment } from '../support/sandbox.ts';

async function placed(flags = '') {
  const box = demo();
  await box.run(`batch -y ${flags}`);
  return box;
}
const IMAGE = jpeg(48, 72);

test('faults are grouped by tile and cause, and the last line counts the loose images', async () => {
  const { out } = await demo({ 'holiday.jpg': IMAGE }).run('check');
  expect(out.split('\n\n')[0].split('\n')).toEqual([
    BASE,
    '  14 files with no world file. For example: K1942-92XJ7x4.1-92MKFx4.1.jpg has',
    '    no world file.',
    '  14 files with no CRS. For example: K1942-92XJ7x4.1-92MKFx4.1.jpg has no CRS:',
    '    it should have WGS 84 / Pseudo-Mercator (EPSG:3857).',
    `  Fix with: segments-tui -b ${BASE} --yes`,
  ]);
  expect(out).toMatch(/\nChecked 28 segment images: 56 faults. 1 loose image.\n$/);
});

test.each(['batch -y', `-b ${BASE} -y`, 'vrt -y', 'check', 'cut -b 92XJ8-92MKF -n'])(
  '%s names a loose image, and succeeds',
  async (command) => {
    const box = (await placed()).put({ 'holiday.jpg': IMAGE });
    expect(await box.json(command)).toMatchObject({ code: 0, notices: [{ code: 'loose', files: ['holiday.jpg'] }] });
  },
);

test.each([`${segment(2, 1)} (1).jpg`, `${segment(2, 1)}.jpg.jpg`, 'K-92XJ7x4,2-92MKFx4,2.jpg', `${BASE} final.png`])(
  'check fails on %s, which holds back no tile',
  async (file) => {
    const box = (await placed()).put({ [file]: IMAGE });
    expect([(await box.run('batch -y')).code, await box.json('check')]).toMatchObject([
      0,
      { code: 1, faults: [{ code: 'loose', file }] },
    ]);
  },
);

test('the mosaic that a layer was cut from is no fault, and an empty segment is one', async () => {
  const box = (await placed()).put({ [`K1977-${BASE}.jpg`]: jpeg(192, 288) });
  expect((await box.run('check')).code).toBe(0);
  const file = `${segment(1, 1, 'K1977')}.jpg`;
  expect((await box.put({ [file]: '' }).json('check')).faults).toMatchObject([{ code: 'unreadable-image', file }]);
});

test('a legacy map is offered its own origin first, and a run that would mix the two says so', async () => {
  const box = await placed('--origin legacy');
  expect((await box.run('check')).out).toMatch(
    /^If this map was made with the legacy origin.*\nRun: segments-tui check --origin legacy\n/,
  );
  box.put({ [`${segment(1, 1, 'New')}.jpg`]: IMAGE });
  const notices = async (args) => codes((await box.json(`${args} -n`)).notices);
  for (const args of ['-b 92XJ8-92MKF', 'batch -k', `cut -b ${BASE} --layer X`]) {
    expect(await notices(args), args).toContain('mixed-origin');
    expect(await notices(`${args} --origin legacy`), args).not.toContain('mixed-origin');
  }
  expect(await notices('batch')).not.toContain('mixed-origin');
  expect((await box.json('check')).faults.find(({ code }) => code === 'missing').fix).toContain('--origin legacy');
});
