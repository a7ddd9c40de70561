// How entries are made from a write, and kept on disk.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { entriesFor, refuseChangedPictures } from '../../src/disk/add-to-history.ts';
import { DiskDirectory } from '../../src/disk/disk-directory.ts';
import { addToMemory, dropFromMemory, readMemory } from '../../src/disk/memory-store.ts';
import { entryText } from '../../src/formats/memory-entry.ts';
import { at, sha256, stateOf } from '../support/scene.ts';
import { POSIX, scratch, watchFs } from './scratch.ts';

const MEMORY = '.segments-tui/memory';
const HISTORY_ENTRY = { did: 'cut', file: 'K.jpg', width: 9, height: 9, geoTransform: at(0, 0) };
const entry = (write, more = {}) => ({ ...HISTORY_ENTRY, fingerprint: stateOf('K'), files: [], write, ...more });
const writes = ({ dir }) => readMemory(dir).map(({ write }) => write);
const add = ({ dir }, ...entries) => addToMemory(dir, dir, entries);

describe('the memory on disk', () => {
  test('is read in order of serial number, ignoring files that are not entries', () => {
    const box = scratch({ [`${MEMORY}/3-a.json`]: 'damaged', [`${MEMORY}/4-a.json/in`]: '' });
    for (const name of ['10-a', '9-b', '9-a', '9-copy']) box.put(`${MEMORY}/${name}.json`, entryText(entry(name)));
    // Not every system lists a folder in order.
    const backwards = box.list(MEMORY).reverse();
    watchFs('readdirSync', () => {}).mockReturnValueOnce(backwards);
    expect(writes(box)).toEqual(['9-a', '9-b', '10-a']);
  });

  test('ignores an entry of more than 50 MB without reading it', () => {
    const box = scratch({ [`${MEMORY}/1-a.json`]: '', [`${MEMORY}/2-a.json`]: '' });
    for (const serial of [1, 2]) fs.truncateSync(box.at(`${MEMORY}/${serial}-a.json`), 50e6 + serial - 1);
    const reads = watchFs('readFileSync', () => {}).mockReturnValue(entryText(entry('read')));
    const found = writes(box);
    reads.mockRestore();
    expect(found).toEqual(['read']);
  });

  test.runIf(POSIX).each(['.segments-tui', MEMORY, `${MEMORY}/1-a.json`])(
    'is not read through a link at %s',
    (link) => {
      const [box, other] = [0, 1].map(() => scratch({ [`${MEMORY}/1-a.json`]: entryText(entry('a')) }));
      fs.rmSync(box.at(link), { recursive: true });
      fs.symlinkSync(other.at(link), box.at(link));
      expect(writes(box)).toEqual([]);
    },
  );

  test('numbers new entries after the highest existing number, even if that entry is damaged', () => {
    const box = scratch();
    add(box);
    expect(box.list()).toEqual([]);
    add(box, entry('a'));
    box.put(`${MEMORY}/3-a.json`, 'damaged');
    box.put(`${MEMORY}/45-a.json`, 'damaged');
    add(box, entry('b'), entry('c'));
    expect(box.list(MEMORY).map((name) => name.replace(/-[0-9a-f]{8}\.json/, ''))).toEqual([
      '1',
      '3-a.json',
      '45-a.json',
      '46',
      '47',
    ]);
    expect(readMemory(box.dir)).toEqual(['a', 'b', 'c'].map((write) => entry(write, { version: 1 })));
  });

  test('replaces a file that has the name of its folder, but only when there is an entry to add', () => {
    const box = scratch({ [MEMORY]: 'damage' });
    add(box);
    expect(box.read(MEMORY)).toBe('damage');
    add(box, entry('a'));
    expect(writes(box)).toEqual(['a']);
  });

  test('keeps the newest entry and eight before it for each picture, kind and layer, and all that it cannot read', () => {
    const box = scratch();
    for (let i = 0; i < 10; i++) box.put(`${MEMORY}/0-${i}.json`, '{"version":99}');
    add(
      box,
      entry('file', { file: 'L.jpg' }),
      entry('kind', { did: 'placed' }),
      entry('layer', { how: { layer: 'L' } }),
    );
    for (const write of 'abcdefghijk') add(box, entry(write));
    expect([writes(box), box.list(MEMORY).length]).toEqual([['file', 'kind', 'layer', ...'cdefghijk'], 22]);
  });

  test('keeps an older cut while one of its segments still exists', () => {
    const box = scratch({ own: '', replaced: '', 'only.jgw': '' });
    const cut = (write, name, kind = 'image') => entry(write, { files: [{ name, kind }] });
    add(box, cut('own', 'own'), cut('deleted', 'gone'), cut('replaced', 'replaced'), cut('bare', 'only.jgw', 'world'));
    for (const write of 'abcdefghi') add(box, cut(write, 'replaced'));
    expect(writes(box)).toEqual(['own', ...'abcdefghi']);
  });

  test('drops the entries of an undone write, and removes its folder once that is empty', () => {
    const box = scratch();
    add(box, entry('a'), entry('b'), entry('a'));
    dropFromMemory(box.dir, 'a');
    expect(writes(box)).toEqual(['b']);
    dropFromMemory(box.dir, 'b');
    expect(box.list('.segments-tui')).toEqual([]);
  });
});

describe('the memory entry made from a history entry', () => {
  const identityIn = ({ dir }) => new DiskDirectory(dir, []).identity('K.jpg');
  const entries = ({ dir }, historyEntry, files = [], staged = []) =>
    entriesFor(dir, [{ historyEntry: { ...HISTORY_ENTRY, ...historyEntry }, files }], new Map(staged), 'now');

  test('has the state of each file before and after the write, except for kept files', () => {
    const box = scratch({ 'K.jpg': 'picture', right: 'as it is', new0: 'new', old0: 'older', old1: 'removed' });
    const files = Object.entries({ replaced: 'replace', gone: 'remove', right: 'unchanged', kept: 'keep' });
    const staged = [
      ['replaced', { newPath: box.at('new0'), oldPath: box.at('old0'), after: sha256('new'), before: sha256('older') }],
      ['gone', { newPath: box.at('new1'), oldPath: box.at('old1'), before: sha256('removed') }],
    ];
    const planned = files.map(([name, action]) => ({ name, action, kind: 'world' }));
    expect(entries(box, { identity: identityIn(box) }, planned, staged)).toEqual([
      {
        ...HISTORY_ENTRY,
        write: 'now',
        fingerprint: { ...stateOf('picture'), stamp: identityIn(box) },
        files: [
          { name: 'replaced', kind: 'world', after: stateOf('new'), before: stateOf('older') },
          { name: 'gone', kind: 'world', before: stateOf('removed') },
          { name: 'right', kind: 'world', after: stateOf('as it is'), before: stateOf('as it is') },
        ],
      },
    ]);
  });

  test('of a canvas has the fingerprint of the staged picture', () => {
    const box = scratch({ 'K.jpg': 'the old canvas', new0: 'the new one' });
    const [{ fingerprint }] = entries(box, { did: 'canvas' }, [], [['K.jpg', { newPath: box.at('new0') }]]);
    expect(fingerprint).toMatchObject(stateOf('the new one'));
  });

  test('is refused if its picture has changed or gone since the plan', () => {
    expect(() => entries(scratch({ 'K.jpg': 'K' }), { identity: 'earlier' })).toThrow(/K.jpg has changed/);
    expect(() => entries(scratch(), {})).toThrow(/K.jpg has changed/);
  });

  test.each(['searched', 'left-out'])('%s belongs to no write, and is dropped if its picture has changed', (did) => {
    const box = scratch({ 'K.jpg': 'K' });
    expect(entries(box, { did })).toEqual([
      { ...HISTORY_ENTRY, did, fingerprint: expect.objectContaining(stateOf('K')), files: [] },
    ]);
    expect([entries(box, { did, identity: 'earlier' }), entries(scratch(), { did })]).toEqual([[], []]);
  });

  test('is refused in advance only if it is new, belongs to the write, and its picture has changed', () => {
    const box = scratch({ 'K.jpg': 'K' });
    const planned = (did, identity) => ({ historyEntry: { ...HISTORY_ENTRY, did, identity }, files: [] });
    const allowed = [entry('earlier'), planned('cut', identityIn(box)), planned('searched', 'earlier')];
    expect(() => refuseChangedPictures(box.dir, allowed)).not.toThrow();
    expect(() => refuseChangedPictures(box.dir, [...allowed, planned('cut', 'earlier')])).toThrow(/K.jpg has changed/);
  });

  test('that is carried over to a new name joins this write', () => {
    expect(entriesFor('', [entry('earlier')], new Map(), 'now')).toEqual([entry('now')]);
  });
});
