import { expect, test } from 'vitest';
import { parseEntry } from '../../src/formats/memory-entry.ts';
import { parseStoredJson } from '../../src/formats/stored-json.ts';

const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);

test('JSON may nest 16 levels deep, and no deeper', () => {
  expect(parseStoredJson(nested(16))).toEqual(JSON.parse(nested(16)));
  expect(parseStoredJson(nested(17))).toBeUndefined();
});

test.each(['[]', '{}', '0', '"a"'])('a long list of %s is refused, and a short one is read', (value) => {
  const list = (length) => `[${Array(length).fill(value).join()}]`;
  expect(parseStoredJson(list(50_000))).toBeUndefined();
  expect(parseStoredJson(list(1000))).toHaveLength(1000);
});

test('brackets, commas and escaped quotes inside strings do not count', () => {
  const value = ['\\', `"${'[,'.repeat(50_000)}`];
  expect(parseStoredJson(JSON.stringify(value))).toEqual(value);
});

test('a long list of files is read, even with the shortest names', () => {
  const file = { name: 'a', kind: 'aux', after: { bytes: 0, hash: 'f'.repeat(64) } };
  expect(parseStoredJson(JSON.stringify({ files: Array(50_000).fill(file) })).files).toHaveLength(50_000);
});

test('a memory entry is skipped if a field that we do not know is nested too deeply', () => {
  const entry = (extra) =>
    `{"version":2,"did":"left-out","file":"K.jpg","width":1,"height":1,"fingerprint":{"bytes":1,"hash":"a"},"files":[],"extra":${extra}}`;
  expect(parseEntry(entry(nested(2)))).toMatchObject({ file: 'K.jpg' });
  expect(parseEntry(entry(nested(100_000)))).toBeUndefined();
});
