import { expect, test } from 'vitest';
import { forTerminal } from '../../src/common/plain-characters.ts';
import { splitKeys } from '../../src/wizard/terminal/input-parser.ts';
import { SYMBOL } from '../../src/wizard/ui/theme.ts';
import { POSIX } from '../support/sandbox.ts';

test('keys in one chunk come apart, and unknown sequences are dropped', () => {
  const keys = splitKeys('\x1b\x1b\x1b[B\x1b[1;5Pā😀\r\n\x1bOA\x1b[200~\x01\x1by');
  const expected = ['escape', 'escape', 'down', 'ā', '😀', 'enter', 'up', 'escape', 'y'];
  expect(keys.map(({ name, text }) => text ?? name)).toEqual(expected);
});

test.skipIf(!POSIX)('arrows and symbols are ASCII where the locale is not UTF-8, but names are left alone', () => {
  const inUtf8 = forTerminal({ LANG: 'en_NZ.UTF-8' });
  const inAscii = forTerminal({ LANG: 'en_NZ.UTF-8', LC_ALL: 'C' });
  expect([inUtf8('↑↓ 4×4 Ōhau'), inAscii('↑↓ 4×4 Ōhau')]).toEqual(['↑↓ 4×4 Ōhau', '^v 4x4 Ōhau']);
  const symbols = `${Object.values(SYMBOL).join('')}←→…’·`;
  expect(inAscii(symbols)).toMatch(new RegExp(`^[ -~]{${symbols.length}}$`));
});
