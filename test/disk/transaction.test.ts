// Tests the writer with hand-built plans. write.test.ts runs whole commands under disk errors and kills.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { InputError, Interrupted } from '../../src/common/errors.ts';
import { stampOf } from '../../src/disk/disk-directory.ts';
import { readMemory } from '../../src/disk/memory-store.ts';
import { listWrites } from '../../src/disk/store.ts';
import { writePlan } from '../../src/disk/write.ts';
import { at, sha256, stateOf } from '../support/scene.ts';
import { fail, POSIX, scratch, watchFs } from './scratch.ts';

const STORE = '.segments-tui';
const BEFORE = { 'K.jpg': 'picture', gone: 'to remove', old: 'to replace' };
const AFTER = { 'K.jpg': 'picture', first: 'one', old: 'two', last: 'three' };
const HISTORY_ENTRY = { did: 'placed', file: 'K.jpg', width: 9, height: 9, geoTransform: at(0, 0) };
const creating = (name, content?, more = {}) => ({ name, kind: 'world', action: 'create', content, ...more });

/** A folder, and a plan for it that creates, replaces, removes and creates again. */
function folder() {
  const box = scratch(BEFORE);
  const existing = (name, action, content?) => ({
    ...creating(name, content),
    action,
    stamp: stampOf(fs.statSync(box.at(name))),
  });
  const files = [
    creating('first', 'one'),
    existing('old', 'replace', 'two'),
    existing('gone', 'remove'),
    creating('last', 'three'),
  ];
  const write = (planned = files, options = {}, undo?) =>
    writePlan({ dir: box.dir, files: planned, undo }, { command: 'again', ...options });
  const records = () => box.list(STORE).filter((name) => name !== 'memory');
  const inRecord = (...names) => path.join(STORE, records().at(-1), ...names);
  return {
    ...box,
    files,
    existing,
    write,
    records,
    inRecord,
    historyEntries: [{ historyEntry: HISTORY_ENTRY, files }],
    record: () => JSON.parse(box.read(inRecord('record.json'))),
    failure: (...given) =>
      write(...given).then(
        () => undefined,
        (error) => error,
      ),
    /** Calls `then` just before the named file is moved into place. */
    onPlacing: (name, then) => watchFs('renameSync', (from, to) => to === box.at(name) && then(from)),
    expectUntouched: () => expect([box.visible(), box.list(STORE)]).toEqual([BEFORE, []]),
  };
}

describe('a write', () => {
  test('creates, replaces and removes files, and keeps a record, backups and history entries', async () => {
    const box = folder();
    const idle = ['unchanged', 'keep'].map((action) => creating('K.jpg', 'other', { action }));
    await box.write([...idle, ...box.files], {
      historyEntries: box.historyEntries,
      produce: () => fail('NOTHING TO PRODUCE'),
    });
    expect([box.visible(), box.records()]).toEqual([AFTER, [expect.stringMatching(/^write-/)]]);
    expect(box.record()).toEqual({
      version: 2,
      time: expect.stringMatching(/Z$/),
      command: 'again',
      files: [
        { name: 'first', kind: 'world', after: sha256('one') },
        { name: 'old', kind: 'world', after: sha256('two'), before: sha256('to replace') },
        { name: 'gone', kind: 'world', before: sha256('to remove') },
        { name: 'last', kind: 'world', after: sha256('three') },
      ],
    });
    expect(box.list(box.inRecord())).toEqual(['old', 'record.json']);
    expect(['1', '2'].map((index) => box.read(box.inRecord('old', index)))).toEqual(['to replace', 'to remove']);
    const [{ write, files }] = readMemory(box.dir);
    expect([write, files[1]]).toMatchObject([
      box.record().time,
      { after: stateOf('two'), before: stateOf('to replace') },
    ]);
  });

  test('keeps the text of each file that QGIS may save again, and of no other', async () => {
    const box = folder();
    await box.write(['aux', 'vrt', 'prj'].map((kind) => creating(kind, `a ${kind}`, { kind })));
    expect(box.list(box.inRecord())).toEqual(['record.json', 'written']);
    expect(box.list(box.inRecord('written'))).toEqual([sha256('a aux'), sha256('a vrt')].sort());
    expect(box.record().files.map(({ after }) => after)).toEqual(['a aux', 'a vrt', 'a prj'].map(sha256));
  });

  test('takes bytes that are copied, made late or produced, and then those of a follow-up batch that can read them', async () => {
    const box = folder();
    const produce = (staged, spare) => {
      for (const [name, file] of staged) fs.writeFileSync(file, `${name} ${fs.existsSync(spare)}`);
    };
    const followUp = async (staged) => {
      const text = [...staged].map(([name, file]) => `${name}=${fs.readFileSync(file)}`).join();
      const idle = creating('K.jpg', '', { action: 'unchanged' });
      return { files: [idle, box.existing('old', 'replace', text), creating('later')], produce };
    };
    const first = [
      creating('copy', undefined, { copyOf: 'K.jpg' }),
      creating('made', undefined, { make: () => 'late' }),
    ];
    await box.write([...first, box.existing('gone', 'remove'), creating('cut')], { produce, followUp });
    const made = { copy: 'picture', made: 'late', cut: 'cut true', later: 'later true' };
    expect(box.visible()).toEqual({ ...made, 'K.jpg': 'picture', old: 'copy=picture,made=late,cut=cut true' });
    expect(box.record().files[0].after).toBe(sha256('picture'));
    expect(fs.statSync(box.at('copy')).nlink).toBe(1);
  });

  test.runIf(POSIX)('keeps the permissions of a file that it replaces', async () => {
    const box = folder();
    fs.chmodSync(box.at('old'), 0o640);
    await box.write();
    expect(fs.statSync(box.at('old')).mode & 0o777).toBe(0o640);
  });

  test.runIf(POSIX)('flushes the record and backups before any file moves, but only if it replaces files', async () => {
    const box = folder();
    const events = [];
    watchFs('fsyncSync', () => events.push('flush'));
    box.onPlacing('first', () => events.push('move'));
    await box.write([creating('other', 'new')]);
    await box.write();
    expect(events).toEqual(['flush', 'flush', 'flush', 'move']);
  });

  test('of one file can be undone too', async () => {
    const box = folder();
    await box.write(box.files.slice(0, 1));
    expect(box.record().files).toHaveLength(1);
  });

  test('of no files only deletes what a dead run left', async () => {
    const box = folder();
    box.put(`${STORE}/work-000001-1-0/spent`, '');
    const made = watchFs('mkdirSync', () => {});
    await box.write([]);
    box.expectUntouched();
    expect(made).not.toHaveBeenCalled();
  });

  test('is refused before anything is cut if its picture has changed since the plan', async () => {
    const box = folder();
    const produce = vi.fn();
    const historyEntries = [{ historyEntry: { ...HISTORY_ENTRY, identity: 'earlier' }, files: [] }];
    const { message } = await box.failure([creating('cut')], { produce, historyEntries });
    expect([message, produce.mock.calls]).toEqual([expect.stringContaining('K.jpg has changed'), []]);
    box.expectUntouched();
  });

  test('of only history entries leaves no undo record, and is skipped silently on a read-only disk', async () => {
    const box = folder();
    const historyEntries = [{ historyEntry: HISTORY_ENTRY, files: [] }];
    const refusal = watchFs('mkdirSync', () => fail('EROFS'));
    await box.write([], { historyEntries });
    expect((await box.failure()).message).toMatch(/^Cannot write .segments-tui in .*read-only.*Nothing was changed/);
    refusal.mockRestore();
    const saved = watchFs('openSync', () => {});
    await box.write([], { historyEntries });
    expect([box.list(STORE), readMemory(box.dir).length]).toEqual([['memory'], 1]);
    expect(saved.mock.calls.filter(([file]) => /record/.test(file))).toEqual([]);
    expect(
      await box.failure([], { historyEntries: [{ historyEntry: { ...HISTORY_ENTRY, file: 'L.jpg' }, files: [] }] }),
    ).toBeInstanceOf(InputError);
  });

  test('reports its progress when it is slow, from staging to placing, and only its end when it is quick', async () => {
    const fractions = async (step) => {
      let now = 0;
      const clock = vi.spyOn(Date, 'now').mockImplementation(() => (now += step));
      onTestFinished(() => clock.mockRestore());
      const seen = [];
      await folder().write(undefined, { onProgress: ({ fraction }) => seen.push(Math.round(1000 * fraction)) });
      return seen;
    };
    expect([await fractions(100), await fractions(0)]).toEqual([[0, 175, 350, 525, 700, 775, 850, 925, 1000], [1000]]);
  });
});

describe('a write changes nothing', () => {
  test.each(['in/out', STORE])('if a file is named %s, at first or in a follow-up batch', async (name) => {
    const box = folder();
    const files = [creating(name, 'text')];
    for (const given of [[files], [box.files, { followUp: async () => ({ files }) }]])
      expect((await box.failure(...given)).message).toMatch(/is not a name for a file/);
    box.expectUntouched();
  });

  test.each(['old', 'last'])('if %s was saved since the plan', async (name) => {
    const box = folder();
    box.put(name, 'saved meanwhile');
    const moves = box.onPlacing('first', () => {});
    expect((await box.failure()).message).toMatch(
      `${name} has changed since the plan was made. Run the command again. Nothing was changed.`,
    );
    expect([box.visible(), box.list(STORE)]).toEqual([{ ...BEFORE, [name]: 'saved meanwhile' }, []]);
    // A change to a file that is to be replaced is detected before any file moves.
    expect(moves.mock.calls.some(([, to]) => to === box.at('first'))).toBe(name === 'last');
  });

  test('if a folder is in the way', async () => {
    const box = folder();
    fs.mkdirSync(box.at('last'));
    expect((await box.failure()).message).toMatch(/^last is not a file/);
  });

  test('if a file was not produced', async () => {
    const box = folder();
    const error = await box.failure([...box.files, creating('cut')], { produce() {} });
    expect([error.message, error instanceof InputError]).toEqual(['cut was not made', false]);
    box.expectUntouched();
  });

  test('if producing a file fails, and passes on the remedy and cause', async () => {
    const box = folder();
    const cause = new InputError('K.jpg is damaged.', { to: 'prune' });
    const error = await box.failure([creating('cut')], { produce: () => Promise.reject(cause) });
    expect(error).toMatchObject({ message: 'K.jpg is damaged. Nothing was changed.', remedy: { to: 'prune' }, cause });
    box.expectUntouched();
  });

  test('if it is stopped at the last moment', async () => {
    const box = folder();
    const stop = new AbortController();
    box.onPlacing('last', () => stop.abort());
    expect(await box.failure(undefined, { signal: stop.signal, historyEntries: box.historyEntries })).toBeInstanceOf(
      Interrupted,
    );
    box.expectUntouched();
  });

  test.each([
    ['the new files', 'writeFileSync', (_, text) => text === 'cut'],
    ['old', 'writeFileSync', (_, text) => text === 'two'],
    [STORE, 'renameSync', (_, to) => to.endsWith('record.json')],
    ['last', 'renameSync', (_, to) => to.endsWith('last')],
    [STORE, 'renameSync', (_, to) => /write-[\w-]+$/.test(to)],
  ])('if the disk is full at %s, in %s', async (what, call, when) => {
    const box = folder();
    watchFs(call, (...args) => when(...args) && fail('ENOSPC'));
    const produce = (staged) => fs.writeFileSync(staged.get('cut'), 'cut');
    const { message } = await box.failure([...box.files, creating('cut')], {
      produce,
      historyEntries: box.historyEntries,
    });
    expect(message).toContain(`Cannot write ${what} in ${box.dir}: the disk is full.`);
    box.expectUntouched();
  });

  test('if QGIS holds a file, and says so', async () => {
    const box = folder();
    const wait = vi.spyOn(Atomics, 'wait').mockReturnValue('ok');
    onTestFinished(() => wait.mockRestore());
    box.onPlacing('old', () => fail('EBUSY'));
    const files = box.files.map((file) => (file.name === 'old' ? { ...file, kind: 'overviews' } : file));
    expect((await box.failure(files)).message).toMatch(/Cannot write old .*QGIS/);
  });
});

describe('a write that is rolled back', () => {
  /**
   * Runs a write in which `interfere` changes the folder, and `then` makes it fail, just before the last file moves.
   */
  async function writeWithInterference(interfere, then = () => fail('EIO'), options = {}) {
    const box = folder();
    box.onPlacing('last', () => {
      interfere(box);
      then();
    });
    return { ...box, error: await box.failure(undefined, { historyEntries: box.historyEntries, ...options }) };
  }

  test('leaves a new file that something else has written since', async () => {
    const { error, visible } = await writeWithInterference((box) => box.put('first', 'theirs'));
    expect([error.remedy, visible()]).toEqual([undefined, { ...BEFORE, first: 'theirs' }]);
  });

  test('restores the folder even if something else has deleted the written files', async () => {
    const box = await writeWithInterference(({ at }) => ['first', 'old'].map((name) => fs.rmSync(at(name))));
    box.expectUntouched();
  });

  test('keeps its record for undo if a file cannot go back', async () => {
    const box = await writeWithInterference(({ put }) => put('old', 'theirs'));
    expect(box.error).toMatchObject({
      message: expect.stringMatching(/^Cannot write last .*put back/),
      remedy: { to: 'undo' },
    });
    expect([box.visible(), box.records()]).toEqual([{ ...BEFORE, old: 'theirs' }, [expect.stringMatching(/^write-/)]]);
  });

  test('says that it was stopped, if it was interrupted and a file cannot be restored', async () => {
    const stop = new AbortController();
    const { error } = await writeWithInterference(
      ({ put }) => put('old', 'theirs'),
      () => stop.abort(),
      { signal: stop.signal },
    );
    expect(error.message).toBe('The write was stopped. Some files could not be put back.');
  });
});

describe('an undo', () => {
  async function written() {
    const box = folder();
    await box.write(undefined, { historyEntries: box.historyEntries });
    const backups = new Map(['old', 'gone'].map((name, i) => [name, box.at(box.inRecord('old', `${i + 1}`))]));
    const files = [
      box.existing('first', 'remove'),
      box.existing('old', 'replace'),
      creating('gone'),
      box.existing('last', 'remove'),
    ];
    return { ...box, files, undo: { record: box.at(box.inRecord()), time: box.record().time, backups } };
  }

  test('restores the old files, and drops the record and the history entries', async () => {
    const box = await written();
    const saved = watchFs('renameSync', () => {});
    await box.write(box.files, {}, box.undo);
    box.expectUntouched();
    expect(saved.mock.calls.map(([, to]) => path.basename(to))).toEqual(['old', 'gone']);
  });

  test.runIf(POSIX)('puts back the permissions that an old file had', async () => {
    const box = await written();
    const { mode } = fs.statSync(box.undo.backups.get('old'));
    fs.chmodSync(box.at('old'), 0o700);
    await box.write(box.files, {}, box.undo);
    expect(fs.statSync(box.at('old')).mode).toBe(mode);
  });

  test('of part of a write keeps its history entries, and drops the record even if no file changes', async () => {
    const box = await written();
    fs.writeFileSync(box.at(STORE, 'memory/9-a.json'), 'damaged');
    await box.write([], {}, { ...box.undo, time: undefined });
    expect([box.visible(), box.list(STORE), box.list(STORE, 'memory').length]).toEqual([AFTER, ['memory'], 2]);
  });

  test('that fails is rolled back, and can be tried again', async () => {
    const box = await written();
    const fault = watchFs('unlinkSync', (file) => file === box.at('last') && fail('EIO'));
    expect((await box.failure(box.files, {}, box.undo)).message).toMatch(/Nothing was changed/);
    expect([box.visible(), listWrites(box.dir).map(({ state }) => state)]).toEqual([AFTER, ['finished']]);
    fault.mockRestore();
    await box.write(box.files, {}, box.undo);
    box.expectUntouched();
  });

  test('that fails and cannot be rolled back leaves the same record to undo', async () => {
    const box = await written();
    watchFs('unlinkSync', (file) => file === box.at('last') && fail('EIO'));
    box.onPlacing('first', () => fail('EIO'));
    expect((await box.failure(box.files, {}, box.undo)).remedy).toEqual({ to: 'undo' });
    expect(listWrites(box.dir).map(({ state }) => state)).toEqual(['finished', 'abandoned']);
  });

  test('whose record cannot be dropped fails, with or without files to change', async () => {
    const box = await written();
    watchFs('rmSync', (file) => file === path.join(box.undo.record, 'record.json') && fail('EIO'));
    for (const files of [[], box.files])
      expect((await box.failure(files, {}, box.undo)).message).toMatch(/reported a fault/);
    expect(box.visible()).toEqual(AFTER);
  });
});
