import { expect, test } from 'vitest';
import { loadRecord } from '../../src/disk/record.ts';
import { Sandbox } from '../support/sandbox.ts';

const ENTRY = { name: 'a.jgw', kind: 'world', after: 'a'.repeat(64) };
const RECORD = { version: 2, time: '2020-01-01T00:00:00.000Z', command: 'update', files: [ENTRY] };
const textWith = (fields) => JSON.stringify({ ...RECORD, ...fields });
const load = (text) => loadRecord(new Sandbox({ 'record.json': text }).dir);

test.each([1, 2])('an undo record of version %i is read', (version) => {
  expect(load(textWith({ version }))).toEqual({ ...RECORD, version });
});

test.each([
  ['is cut short', textWith({}).slice(0, -5)],
  ['is empty', ''],
  ['is null', 'null'],
  ['has version 0', textWith({ version: 0 })],
  ['has no time', textWith({ time: undefined })],
  ['has no command', textWith({ command: undefined })],
  ['has no list of files', textWith({ files: {} })],
  ['has a file of an unknown kind', textWith({ files: [ENTRY, { ...ENTRY, kind: 'other' }] })],
  ['has a file with no hash', textWith({ files: [{ ...ENTRY, after: undefined }] })],
  ['has a hash that is too short', textWith({ files: [{ ...ENTRY, before: 'a'.repeat(63) }] })],
])('an undo record that %s is called damaged, with the way out', (_, text) => {
  expect(() => load(text)).toThrow(/record\.json is damaged\. Nothing was changed\. Delete /);
});

test("an undo record that is missing is given the system's reason, and is not called damaged", () => {
  expect(() => loadRecord(new Sandbox().dir)).toThrow(/^Cannot read .*record\.json: it does not exist/);
});
