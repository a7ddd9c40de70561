import fs from 'node:fs';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { main } from '../../src/cli/main.ts';
import { updateCommand } from '../../src/commands/update.ts';
import { Mapper, SIDE, tilesOf } from '../support/exports.ts';
import { hostFor } from '../support/sandbox.ts';

/** A transparent export of two tiles, with a rectangle painted across both. */
function paint(box, name, background) {
  const create = { width: 2 * SIDE - 100, height: SIDE - 100, channels: 4, background };
  const margin = { top: 50, bottom: 50, left: 50, right: 50, background: '#0000' };
  return sharp({ create }).extend(margin).toFile(box.path(name));
}

test('the report of an update lists the files that changed, and its advice follows from them', async () => {
  const mapper = await Mapper.with('A-1', 'B-1');
  const { box } = mapper;
  await mapper.canvas('Station', 'A-1', '2x1');
  await paint(box, 'Station 1942.png', 'red');
  await mapper.update();

  await paint(box, 'Station 1942.png', 'blue');
  const inodes = new Map(box.list().map((name) => [name, fs.statSync(box.path(name)).ino]));
  const { report } = await mapper.update();
  const replaced = box.list().filter((name) => inodes.get(name) !== fs.statSync(box.path(name)).ino);
  const reported = report.files.filter(({ action }) => action !== 'unchanged').map(({ name }) => name);
  expect(reported.sort()).toEqual(replaced);
  expect(replaced).not.toContain('Station 1942.vrt');

  await paint(box, 'Station 1942.png', 'green');
  expect((await box.run('update -y')).out).toContain('Press Refresh in QGIS');
});

test('an export that is saved again after it was found is held back, and the others go ahead', async ({
  onTestFinished,
}) => {
  const mapper = await Mapper.with('A-1', 'B-1', 'A-2', 'B-2');
  const { box } = mapper;
  await mapper.export('K1942.jpg', tilesOf(0, 0, 2, 1), { scale: 1 });
  await mapper.export('L1950.jpg', tilesOf(0, 0, 1, 2), { scale: 1 });
  await mapper.export('.next.jpg', tilesOf(0, 1, 2, 1), { scale: 1 });

  // The export is overwritten as soon as the pixels have answered, and before its cut is planned.
  const { plan } = updateCommand;
  onTestFinished(() => {
    updateCommand.plan = plan;
  });
  updateCommand.plan = async (job, settings, watch) => {
    updateCommand.plan = plan;
    await plan(job, settings, watch);
    fs.copyFileSync(box.path('.next.jpg'), box.path('K1942.jpg'));
    return plan(job, settings, watch);
  };
  const host = hostFor(box, 'update -y');
  expect(await main(host)).toBe(1);
  expect(host.stderr.text).toContain('K1942.jpg has changed since the plan was made');
  expect(Object.keys(mapper.layers())).toEqual(['L1950', 'tiles']);

  expect((await mapper.update()).code).toBe(0);
  await mapper.expectOnMap('K1942.jpg', tilesOf(0, 1, 2, 1));
});
