import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { BASE, codes, demo, POSIX, Sandbox, three, world } from '../support/folder.ts';

const RECORD = '.segments-tui/write-000001-4242-0123abcd';

/** A folder as a version 1 release left it. The store is kept under a plain name, so that no tool hides it. */
function released(change = (record) => record) {
  const box = new Sandbox({}, 'undo-v1');
  fs.renameSync(box.path('store'), box.path('.segments-tui'));
  const record = JSON.parse(box.read(`${RECORD}/record.json`));
  const changed = change(record);
  return changed === record ? box : box.put({ [`${RECORD}/record.json`]: JSON.stringify(changed) });
}

test('a version 1 record is undone whole', () => {
  const box = released();
  expect(box.run('undo -y').code).toBe(0);
  expect(box.snapshot()).toEqual({ 'Ax2.1-1x2.1.jgw': 'made by hand\r\n' });
});

test('it shows its plan, and waits for a yes like any other', () => {
  const box = released();
  const before = box.snapshot();
  expect(box.run('undo')).toMatchObject({
    code: 2,
    out: expect.stringMatching(/restore +Ax2.1-1x2.1.jgw\nremove +Ax2.2-1x2.1.jgw/),
  });
  expect([box.run('undo -n').code, box.snapshot()]).toEqual([0, before]);
});

test('it goes back through the last five writes and no further', () => {
  const box = three();
  const states = [1, 2, 3, 4, 5, 6].map((n) => {
    const state = box.snapshot(false);
    box.run(`-b ${BASE} -c 2 -p ${n} -y -f`);
    return state;
  });
  for (const state of states.slice(1).reverse())
    expect([box.run('undo -y').code, box.snapshot(false)]).toEqual([0, state]);
  expect(box.json('undo -y')).toMatchObject({ code: 0, written: false, notices: [{ code: 'no-record' }] });
});

test('a file edited since is kept and reported', () => {
  const box = demo();
  const before = box.snapshot();
  box.run('batch -y');
  const edited = { 'K1977-92XJ7x4.1-92MKFx4.1.jgw': world(1, 2) };
  expect(box.put(edited).json('undo -y').notices[1]).toMatchObject({ code: 'edited', files: Object.keys(edited) });
  expect(box.snapshot()).toEqual({ ...before, ...edited });
});

test('a damaged backup is not restored', () => {
  const box = released().put({ [`${RECORD}/old/0`]: 'rot' });
  expect(codes(box.json('undo -y').notices)).toContain('backup-damaged');
  expect(box.read('Ax2.1-1x2.1.jgw')).toMatch(/^0\.2\n/);
});

test.each([
  ['a newer version', (record) => ({ ...record, version: 2 }), /version 2.*Upgrade/],
  ['no list of files', (record) => ({ ...record, files: 7 }), /damaged/],
])('a record with %s is refused', (_, change, message) => {
  const box = released(change);
  const before = box.snapshot();
  expect(box.run('undo -y')).toMatchObject({ code: 1, err: expect.stringMatching(message) });
  expect(box.snapshot()).toEqual(before);
});

test('a record never touches a path outside the folder', () => {
  const outside = new Sandbox({ kept: 'mine' });
  const after = createHash('sha256').update('mine').digest('hex');
  for (const name of [outside.path('kept'), `../${outside.dir.split(/[\\/]/).at(-1)}/kept`, '..']) {
    const box = released((record) => ({ ...record, files: [{ name, kind: 'world', after }] }));
    expect(box.run('undo -y')).toMatchObject({ code: 1, err: expect.stringMatching(/not a file in this folder/) });
  }
  expect(outside.snapshot()).toEqual({ kept: 'mine' });
});

test.runIf(POSIX)('a link that has taken the place of a file is left alone', () => {
  const [box, outside] = [released(), new Sandbox()];
  fs.renameSync(box.path('Ax2.1-1x2.1.jgw'), outside.path('moved'));
  fs.symlinkSync(outside.path('moved'), box.path('Ax2.1-1x2.1.jgw'));
  const before = outside.snapshot();
  expect(codes(box.json('undo -y').notices)).toContain('edited');
  expect(outside.snapshot()).toEqual(before);
});
