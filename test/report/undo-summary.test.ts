import fs from 'node:fs';
import { expect, test } from 'vitest';
import { planUndo } from '../../src/plan/plan-undo.ts';
import { describeUndo, lastWriteLabel } from '../../src/report/undo-summary.ts';
import { Mapper, tilesOf } from '../support/exports.ts';
import { BASE, Sandbox, three } from '../support/sandbox.ts';

const sentence = (box) => describeUndo(planUndo(box.dir)).replace(/, \d+ \w+ \d\d:\d\d/, '');

function recordOf(box) {
  return `.segments-tui/${fs.readdirSync(box.path('.segments-tui')).find((name) => name.startsWith('write'))}/record.json`;
}

test('a folder with no record has no label', () => {
  const box = new Sandbox();
  expect([lastWriteLabel(box.dir), sentence(box)]).toEqual([undefined, 'There is no write to undo.']);
});

test('the time is local, and has its year unless that is the current one', async () => {
  const box = three();
  await box.run(`-b ${BASE} -c 2 -p 1 -y`);
  const time = new Date(2021, 10, 12, 14, 5).toISOString();
  box.put({ [recordOf(box)]: JSON.stringify({ ...JSON.parse(box.read(recordOf(box))), time }) });
  expect(lastWriteLabel(box.dir, new Date(2021, 11, 1))).toBe(`the world files for ${BASE}, 12 Nov 14:05`);
  expect(lastWriteLabel(box.dir, new Date(2022, 0, 1))).toBe(`the world files for ${BASE}, 12 Nov 2021 14:05`);
  expect(lastWriteLabel(box.put({ [recordOf(box)]: '{' }).dir)).toBe('the last write');
});

test('files are counted where no layer is affected', async () => {
  const box = three();
  await box.run(`-b ${BASE} -c 2 -p 1 -y`);
  expect(sentence(box)).toBe(`This undoes the world files for ${BASE}. 4 world files are removed.`);
  await box.run(`-b ${BASE} -c 2 -p 2 -y -f`);
  expect(sentence(box)).toContain('. 4 world files return to their earlier versions.');
});

test('layers and canvases are named, with what becomes of each', async () => {
  const mapper = await Mapper.with('A-1', 'B-1');
  const { box } = mapper;
  await mapper.canvas('Yard', 'A-1', '2x1');
  expect(sentence(box)).toBe('This undoes the canvas Yard. The canvas Yard is removed.');

  await mapper.export('Yard 1961.jpg', tilesOf(0, 0, 2, 1), { scale: 1 });
  await mapper.update();
  expect(sentence(box)).toBe('This undoes the update of Yard 1961. The layer Yard 1961 is removed.');

  await mapper.export('Yard 1961.jpg', tilesOf(0, 0, 2, 1), { scale: 1, mark: 200 });
  await mapper.export('Shed.jpg', [20, 20, 260, 260], { scale: 1 });
  await mapper.update();
  expect(sentence(box)).toContain(
    '. The layer Yard 1961 returns to its earlier version and the layer Shed is removed.',
  );

  box.remove('Yard 1961.jpg');
  await mapper.update('--prune');
  expect(sentence(box)).toBe('This undoes the update of the map. The layer Yard 1961 comes back.');
});
