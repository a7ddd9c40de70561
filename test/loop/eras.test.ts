// Eras in layers.qlr, and downloads from several flights or with several CRS labels.
import fs from 'node:fs';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { Mapper, tilesOf } from '../support/exports.ts';
import { aux, codes, Sandbox, world } from '../support/sandbox.ts';
import { exportPainting } from './painting.ts';

/** The layer tree of layers.qlr, from the top down. A group is its name and its layers. */
function treeOf(box) {
  const [tree] = box.read('layers.qlr').split('<maplayers');
  const stack = [[]];
  for (const [tag] of tree.matchAll(/<\/?layer-tree-(group|layer)\b[^>]*>/g)) {
    const name = / name="([^"]*)"/.exec(tag)?.[1];
    if (tag.startsWith('<layer-tree-group')) stack.push([name]);
    else if (tag.startsWith('</layer-tree-group')) stack.at(-2).push(stack.pop());
    else if (tag.startsWith('<layer-tree-layer')) stack.at(-1).push(name);
  }
  return stack[0][0].slice(1);
}

/** Adds a plain tile that covers 200 × 200 m, starting `column` tiles east of the origin. */
async function addTile(box, name, { column = 0, shade = 90, pixel = 1, epsg, shift = 0 }) {
  const create = { width: 200 / pixel, height: 200 / pixel, channels: 3, background: { r: shade, g: shade, b: shade } };
  await sharp({ create }).toFile(box.path(`${name}.png`));
  box.put({ [`${name}.pgw`]: world(400000 + 200 * column + shift + pixel / 2, 4500200 - pixel / 2, pixel) });
  if (epsg) box.put({ [`${name}.png.aux.xml`]: aux(`<SRS>EPSG:${epsg}</SRS>`) });
}

async function shadesOf(box, file) {
  const { data } = await sharp(box.path(file)).removeAlpha().raw().toBuffer({ resolveWithObject: true });
  return [...new Set(data)];
}

test('layers are grouped by year, newest on top, and a year with one layer has no group', async () => {
  const mapper = await Mapper.with('A-1', 'B-1', 'C-1');
  const stations = ['Avondale', 'Kingsland', 'Mt Eden'];
  for (const [column, station] of stations.entries()) {
    await mapper.canvas(station, `${'ABC'[column]}-1`, '1');
    const years = [1942, ...(column < 2 ? [1961] : [1985])];
    for (const year of years) await mapper.export(`${station} ${year}.jpg`, tilesOf(column, 0, 1, 1), { old: year });
  }
  await mapper.update();
  expect(treeOf(mapper.box)).toEqual([
    'Mt Eden 1985',
    ['1961', 'Kingsland 1961', 'Avondale 1961'],
    ['1942', 'Mt Eden 1942', 'Kingsland 1942', 'Avondale 1942'],
    'tiles',
  ]);
  await mapper.expectSettled();
});

describe.each([
  ['years', (column, flight) => `dop_${380 + column}_5540_${[2020, 2023][flight]}`],
  ['words', (column, flight) => `${['autumn', 'spring'][flight]}_sheet${column}`],
])('downloads from two flights, told apart by %s', (_, nameOf) => {
  const SHADES = [60, 200];

  async function twoFlights() {
    const box = new Sandbox();
    for (const [flight, shade] of SHADES.entries()) {
      for (const column of [0, 1]) await addTile(box, nameOf(column, flight), { column, shade });
    }
    return box;
  }

  test('get one layer each, and tiles.vrt stays', async () => {
    const box = await twoFlights();
    await box.run('update -y');
    const sourcesOf = (vrt) => [...new Set(box.read(vrt).match(/\w+(?=\.png)/g))].sort();
    const ofFlights = box
      .list('.vrt')
      .filter((name) => name !== 'tiles.vrt')
      .map(sourcesOf)
      .sort();
    expect(ofFlights).toEqual([0, 1].map((flight) => [nameOf(0, flight), nameOf(1, flight)]));
    expect([box.has('tiles.vrt'), (await box.run('check')).code]).toEqual([true, 0]);
  });

  test.each([0, 1])('a canvas shows only the flight that was asked for: %i', async (flight) => {
    const box = await twoFlights();
    const { notices } = await box.json(`canvas -b ${nameOf(0, flight)} --span 2x1 --name Town --image-format png -y`);
    expect(await shadesOf(box, 'Town.png')).toEqual([SHADES[flight]]);
    expect(codes(notices)).not.toContain('hidden-download');
  });
});

test('a finer download that hides the tile that was asked for is reported', async () => {
  const box = new Sandbox();
  await addTile(box, 'ortho_2009', { shade: 60, pixel: 2 });
  await addTile(box, 'ortho_2023', { shade: 200 });
  const hidden = async (base) => {
    const { notices } = await box.json(`canvas -b ${base} --name Town -n`);
    return notices.filter(({ code }) => code === 'hidden-download').map(({ files }) => files);
  };
  expect(await hidden('ortho_2009')).toEqual([['ortho_2023.png', 'ortho_2009.png']]);
  expect(await hidden('ortho_2023')).toEqual([]);
});

describe('tiles whose CRS labels differ', () => {
  const CANVAS = 'canvas -b A --span 2x1 --name Town -y';

  async function twoLabels(shift = 0) {
    const box = new Sandbox();
    await addTile(box, 'A', { epsg: 26918 });
    await addTile(box, 'B', { column: 1, epsg: 6347, shift });
    return box;
  }

  test('raise a doubt for a canvas, naming both CRSs', async () => {
    const box = await twoLabels();
    const { code, doubts } = await box.json(CANVAS);
    expect([code, box.has('Town.jpg'), doubts[0].message]).toEqual([1, false, expect.stringMatching(/6347.*26918/)]);
  });

  test.each(['--force', '--crs 26918'])(
    'are joined with %s, and an export of the canvas is one layer',
    async (flag) => {
      const box = await twoLabels();
      expect((await box.run(`${CANVAS} ${flag}`)).code).toBe(0);
      expect(box.read('Town.jgw')).toBe(world(400000.5, 4500199.5, 1));
      await sharp(box.path('Town.jpg')).negate().toFile(box.path('Town 1942.jpg'));
      expect((await box.run('update -y')).code).toBe(0);
      expect(new Set(box.read('Town 1942.vrt').match(/Town 1942-[AB]/g)).size).toBe(2);
      expect((await box.run('check')).code).toBe(0);
    },
  );

  test('are refused if they are not on one grid', async () => {
    const { code, err } = await (await twoLabels(0.37)).run(`${CANVAS} --force`);
    expect([code, err]).toEqual([1, expect.stringMatching(/B.png is in .*6347.*26918.*gdalwarp/)]);
  });
});

test('a second --tiles gets a notice that only the last counts', async () => {
  const box = new Sandbox();
  for (const folder of ['west', 'east']) fs.mkdirSync(box.path(folder));
  await addTile(box, 'east/B', {});
  const { code, err } = await box.run('canvas --tiles west --tiles east -b B -n');
  expect([code, err]).toEqual([
    0,
    expect.stringContaining('Only the last --tiles counts, so east is read and not west'),
  ]);
  expect((await box.run('canvas --tiles east -b B -n')).err).not.toContain('--tiles counts');
});

test('a canvas that is made larger says how to carry the painting over, and the advice puts it in place', async () => {
  const mapper = await Mapper.with('A-1', 'B-1', 'A-2', 'B-2');
  await mapper.canvas('Yard', 'B-2', '1');
  const advice = async (flags) => {
    const { notices } = await mapper.box.json(`canvas -b A-1 --span 2x2 --name Yard -f ${flags}`);
    return notices.find(({ code }) => code === 'canvas-enlarged')?.message;
  };
  expect(await advice('-p 0.5 -n')).toContain(
    'Scale Image to 640 × 640, and then Image > Canvas Size to 1280 × 1280, offset 640, 640.',
  );
  expect(await advice('-y')).toContain('In GIMP, set Image > Canvas Size to 640 × 640, offset 320, 320.');
  await exportPainting(mapper, 'Yard 1985.png', { window: tilesOf(0, 0, 2, 2), painted: tilesOf(1, 1, 1, 1) });
  await mapper.update();
  await mapper.expectOnMap('Yard 1985.png', tilesOf(0, 0, 2, 2));
});
