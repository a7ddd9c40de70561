// Tests waiting for another run, and for a file that another program has locked.
import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { move, remove } from '../../src/disk/file-system.ts';
import { saveRecord } from '../../src/disk/record.ts';
import { beginWork, discard, hasRecord, listWrites } from '../../src/disk/store.ts';
import { takeTurn } from '../../src/disk/turn.ts';
import { BASE, Sandbox, three } from '../support/sandbox.ts';

/** Starts a pretend run that wants to write one file. */
function run(dir, name) {
  const work = beginWork(dir);
  onTestFinished(() => discard(work));
  const claim = () =>
    saveRecord(
      work,
      { version: 2, time: '', command: '', files: [{ name, kind: 'world', after: '0'.repeat(64) }] },
      false,
    );
  return { work, claim, turn: (signal?) => takeTurn(dir, work, () => [name], claim, signal) };
}

const resolvesSoon = (promise) =>
  Promise.race([promise.then(() => true), new Promise((resolve) => setTimeout(resolve, 130, false))]);

test('a run gives way over a file name that differs only in case, and saves its record again afterwards', async () => {
  const { dir } = new Sandbox();
  const first = run(dir, 'a.jgw');
  const second = run(dir, 'A.JGW');
  first.claim();
  const turn = second.turn();
  expect([await resolvesSoon(turn), hasRecord(second.work)]).toEqual([false, false]);
  discard(first.work);
  await turn;
  expect(hasRecord(second.work)).toBe(true);
});

test('the earlier run keeps its claim while it waits, stops at Ctrl+C, and never waits for other files', async () => {
  const { dir } = new Sandbox();
  const first = run(dir, 'a.jgw');
  const second = run(dir, 'a.jgw');
  const third = run(dir, 'b.jgw');
  second.claim();
  const stop = new AbortController();
  const turn = first.turn(stop.signal);
  expect([await resolvesSoon(turn), hasRecord(first.work), await resolvesSoon(third.turn())]).toEqual([
    false,
    true,
    true,
  ]);
  stop.abort();
  await expect(turn).rejects.toThrow();
});

test.each([
  ['renameSync', () => move('a', 'b')],
  ['unlinkSync', () => remove('a')],
])('%s of a held file is tried for three seconds, and of a missing one only once', (name, step) => {
  let waited = 0;
  let code = 'EBUSY';
  const spies = [
    vi.spyOn(Atomics, 'wait').mockImplementation((...args) => {
      waited += args[3];
    }),
    vi.spyOn(fs, name).mockImplementation(() => {
      throw Object.assign(new Error(code), { code });
    }),
  ];
  try {
    expect(step).toThrow('EBUSY');
    expect([waited >= 3000, waited < 3300]).toEqual([true, true]);
    waited = 0;
    code = 'ENOENT';
    expect(step).toThrow('ENOENT');
    expect(waited).toBe(0);
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
});

test("another computer's work counts as abandoned after a day, and not before", () => {
  const box = new Sandbox({ '.segments-tui/work-000001-1-00000000/record.json': '' });
  const stateAfter = (hours) => {
    const time = new Date(Date.now() - hours * 3600_000);
    fs.utimesSync(path.join(box.dir, '.segments-tui/work-000001-1-00000000'), time, time);
    return listWrites(box.dir)[0].state;
  };
  expect([23, 25].map(stateAfter)).toEqual(['foreign', 'abandoned']);
});

test('just the last five writes are kept', async () => {
  const box = three();
  for (let n = 1; n <= 7; n++) await box.run(`-b ${BASE} -c ${n} -y`);
  expect(listWrites(box.dir).map(({ serial }) => serial)).toEqual([3, 4, 5, 6, 7]);
});

test('undo finds its records where a listing calls every folder a link, as in OneDrive', async () => {
  const box = three();
  const list = fs.readdirSync;
  const asLink = { isDirectory: () => false, isSymbolicLink: () => true };
  const spy = vi
    .spyOn(fs, 'readdirSync')
    .mockImplementation((dir, options) =>
      list(dir, options).map((entry) => (entry.isDirectory?.() ? Object.assign(entry, asLink) : entry)),
    );
  onTestFinished(() => spy.mockRestore());
  const before = box.list();
  await box.runHere(`-b ${BASE} -c 2 -p 0.1 --all -y`);
  expect(box.list('.jgw').length).toBe(3 + 4);
  await box.runHere('undo -y');
  expect(box.list()).toEqual(before);
});
