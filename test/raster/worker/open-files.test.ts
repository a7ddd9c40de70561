import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { quote } from '../../../src/common/shell.ts';
import { pathForSharp } from '../../../src/raster/sharp-path.ts';
import { painted } from '../../support/pictures.ts';
import { windowsArguments } from '../../support/printed-command.ts';
import { Sandbox, world } from '../../support/sandbox.ts';

/** The files in the sandbox that this process or one of its children has open, according to Linux. */
function filesHeldIn(box) {
  const children = fs.readFileSync(`/proc/self/task/${process.pid}/children`, 'utf8').split(' ').filter(Boolean);
  const held = [];
  for (const pid of [process.pid, ...children]) {
    for (const fd of fs.readdirSync(`/proc/${pid}/fd`)) {
      try {
        held.push(fs.readlinkSync(`/proc/${pid}/fd/${fd}`));
      } catch {
        // The descriptor was closed after it was listed.
      }
    }
  }
  return held.filter((file) => file.startsWith(box.dir));
}

describe.runIf(process.platform === 'linux')('the idle worker holds no file open', () => {
  test('after comparing a large progressive JPEG with the tiles', async () => {
    const tile = await painted(600, 600).png().toBuffer();
    const enlarged = await painted(600, 600).resize(2400).jpeg({ progressive: true }).toBuffer();
    const box = new Sandbox({ 'A-1.png': tile, 'A-1.pgw': world(1000.5, 4999.5, 1), 'K.jpg': enlarged });
    await box.runHere('place K.jpg -n');
    expect(filesHeldIn(box)).toEqual([]);
  });

  test('after a canvas whose lossless join met a damaged tile', async () => {
    const intact = await painted(64, 64).jpeg().toBuffer();
    const withExtraBytes = Buffer.concat([intact.subarray(0, -2), Buffer.alloc(40, 1), intact.subarray(-2)]);
    const box = new Sandbox({
      'A-1.jpg': intact,
      'A-1.jgw': world(1000.5, 4999.5, 1),
      'B-1.jpg': withExtraBytes,
      'B-1.jgw': world(1064.5, 4999.5, 1),
    });
    expect((await box.runHere('canvas -b A-1 --span 2x1 --name Station -y')).code).toBe(0);
    expect(filesHeldIn(box)).toEqual([]);
  });
});

describe('long paths', () => {
  const folders = `${'maps of the line\\'.repeat(16)}A-1.jpg`;

  test.each([
    ['C:\\maps\\A-1.jpg', 'C:\\maps\\A-1.jpg'],
    [`C:\\${folders}`, `\\\\?\\C:\\${folders}`],
    [`\\\\server\\share\\${folders}`, `\\\\?\\UNC\\server\\share\\${folders}`],
  ])('get the prefix that Windows needs (%#)', (file, expected) => {
    expect(pathForSharp(file, path.win32)).toBe(expected);
  });

  test('can be cut and joined', async () => {
    const box = new Sandbox();
    const folder = path.join(...Array(16).fill('maps-of-the-line'));
    box.put({
      [path.join(folder, 'A-1.png')]: await painted(64, 64).png().toBuffer(),
      [path.join(folder, 'A-1.pgw')]: world(1000.5, 4999.5, 1),
    });
    const cut = await box.run(`cut --dir ${folder} -b A-1 -c 2 --image-format tif --compression jpeg -y`);
    const canvas = await box.run(`canvas --dir ${folder} -b A-1 --span 1x1 --name Station --image-format png -y`);
    expect([cut, canvas]).toMatchObject([{ code: 0 }, { code: 0 }]);
    expect(fs.readdirSync(box.path(folder)).filter((name) => name.endsWith('.tif'))).toHaveLength(4);
    expect(box.has(path.join(folder, 'Station.png'))).toBe(true);
  });
});

test('the tests split a command that is quoted for Windows into its arguments', () => {
  const words = ['place', 'Station 1942.png', "it's 100%", '..\\my tiles\\', ''];
  expect(windowsArguments(words.map((word) => quote(word, true)).join(' '))).toEqual(words);
});
