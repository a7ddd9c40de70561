import fs from 'node:fs';
import { expect, test } from 'vitest';
import { readMemory } from '../../src/disk/memory-store.ts';
import { codes, Sandbox } from '../support/sandbox.ts';

const MEMORY = '.segments-tui/memory';
const folderWithMemory = () => new Sandbox({}, 'memory-v1');
const exportStates = async (box) =>
  (await box.json('update -n')).exports.map(({ file, state, action }) => `${file} ${state} ${action}`);

test('memory of version 1 is read in full: a cut, a placing, a canvas and a search that found nothing', async () => {
  const box = folderWithMemory();
  const before = box.snapshot();
  expect([await exportStates(box), (await box.json('check')).faults]).toEqual([['blank.png new none'], []]);
  await box.run('update -y');
  expect(box.snapshot()).toEqual(before);

  for (const name of ['K1977.png', 'yard.png', 'Station.png']) fs.appendFileSync(box.path(name), 'changed');
  const { faults, notices } = await box.json('check');
  expect(faults.map(({ code, file }) => `${code} ${file}`)).toEqual(['stale-export K1977.png']);
  expect(notices.flatMap(({ code, files }) => (code === 'stale-export' ? files : [])).sort()).toEqual([
    'Station.png',
    'yard.png',
  ]);
  const { doubts, files } = await box.json('update -n');
  expect([doubts, files.find(({ kind }) => kind === 'image')]).toEqual([
    [],
    { name: 'K1977-Ax1.1-1x1.1.png', kind: 'image', action: 'replace' },
  ]);
});

test('memory of version 2 is read in full: a picture that was left out, and the hash of the whole of a large one', async () => {
  const box = new Sandbox({}, 'memory-v2');
  // It was placed with zeros after its last byte, which make it large enough to be sampled. The fixture leaves them off.
  fs.truncateSync(box.path('large.webp'), 32 * 2 ** 20 + 1);
  const entries = readMemory(box.dir).map(({ did, file }) => `${did} ${file}`);
  expect(entries).toEqual([
    'placed large.webp',
    'cut K1977.png',
    'canvas Station.png',
    'left-out Station draft.png',
    'searched Station draft.png',
  ]);
  const { code, files, notices } = await box.json('update -y');
  expect([code, files.filter(({ action }) => action !== 'unchanged')]).toEqual([0, []]);
  expect(notices.find(({ code }) => code === 'set-aside').files).toEqual(['Station draft.png']);

  // The first sample ends at 4 KiB, and the second starts at about 64 KiB.
  const fd = fs.openSync(box.path('large.webp'), 'r+');
  fs.writeSync(fd, 'x', 10_000);
  fs.closeSync(fd);
  fs.appendFileSync(box.path('Station draft.png'), 'changed');
  expect(await exportStates(box)).toEqual(['large.webp changed place', 'Station draft.png new cut']);
});

test.each([
  ['cut short', (text) => text.slice(0, 90)],
  ['of a later version', (text) => text.replace('"version":1', '"version":2')],
  ['naming a path', (text) => text.replaceAll('"name":"', '"name":"../').replace('"file":"', '"file":"../')],
  ['with a word for a number', (text) => text.replace(/"width":\d+/, '"width":"wide"')],
])('memory that is %s is treated as missing', async (_, damage) => {
  const [damaged, without] = [folderWithMemory(), folderWithMemory().remove(MEMORY)];
  for (const name of fs.readdirSync(damaged.path(MEMORY)))
    damaged.put({ [`${MEMORY}/${name}`]: damage(damaged.read(`${MEMORY}/${name}`)) });
  const checkOutput = async (box) => (await box.run('check')).out;
  expect(await checkOutput(damaged)).toBe(await checkOutput(without));
  expect(await checkOutput(damaged)).toContain('no faults');
});

test('a cut whose segments an earlier release has undone is forgotten', async () => {
  const box = folderWithMemory();
  box.remove(...box.list().filter((name) => name.startsWith('K1977-')), 'K1977.vrt', 'K1977.vrt.ovr', 'layers.qlr');
  fs.appendFileSync(box.path('K1977.png'), 'changed');
  const { faults, notices } = await box.json('check');
  expect([codes(faults), notices.find(({ code }) => code === 'loose').files]).toEqual([[], ['blank.png', 'K1977.png']]);
});

test('two runs at once are both remembered', async () => {
  const box = folderWithMemory();
  const runs = ['One', 'Two'].map((name) => box.start(`canvas -b A-1 --name ${name} -y`).exit);
  expect(await Promise.all(runs)).toEqual([0, 0]);
  expect((await box.run('check')).out).toContain('1 loose image');
});
