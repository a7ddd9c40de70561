// The rules that every screen keeps, tried on random folders in random windows.

import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { randomFrom } from '../../scripts/random.js';
import { RULES } from '../../src/notes/notes.ts';
import { LONGEST_SHORT_FORM, SHORT_FORMS } from '../../src/wizard/notes/short-forms.ts';
import { jpeg, Sandbox, world } from '../support/sandbox.ts';
import { DOWN, END, ENTER, ESC, HOME, TAB, UP, wizard } from '../support/wizard.ts';

const WIDTHS = [40, 41, 50, 57, 63, 79, 80, 81, 97, 131, 200];
const HEIGHTS = [16, 17, 19, 20, 23, 24, 25, 31, 47, 60];
const TILE_COUNTS = [4, 5, 7, 11, 12, 13, 19, 23, 41, 61];
const DIVISORS = [1, 2, 3, 4, 5, 7, 8, 13];
const PREFIXES = ['', '', 'Ōhau_', '地図_', 'a-rather-long-name-for-a-survey_'];

/** Tiles in rows of three. The first few have some segment images. */
function randomFolder(pick) {
  const [count, divisor, prefix] = [pick(TILE_COUNTS), pick(DIVISORS), pick(PREFIXES)];
  const files = {};
  const names = [];
  for (let i = 0; i < count; i++) {
    const [column, row] = [`c${i % 3}`, `r${String(Math.floor(i / 3)).padStart(2, '0')}`];
    names.push(`${column}-${row}`);
    files[`${prefix}${column}-${row}.jgw`] = world(1748000.2 + (i % 3) * 1920, 5920000.2 - Math.floor(i / 3) * 2880);
    if (i < pick([0, 1, count])) files[`K1942-${column}x${divisor}.1-${row}x${divisor}.1.jpg`] = jpeg(4800, 7200);
  }
  return { box: new Sandbox(files), names, divisor };
}

function expectRules(screen, [columns, rows], answerKey) {
  const lines = screen.split('\n');
  const tooWide = lines.filter((line) => stringWidth(line) > columns);
  expect([tooWide, lines.length <= rows], screen).toEqual([[], true]);
  expect(screen.match(/^◆ /gm), screen).toHaveLength(1);
  expect(screen.slice(screen.indexOf('◆')), screen).toMatch(/\?(\s|$)/);
  expect(screen).toContain(answerKey);
  expect(lines.at(-1), screen).toMatch(/\? help$/);
  expect(lines.at(-1).trim().split(/ {3}/).length).toBeLessThanOrEqual(6);
  // A name may be shortened in its middle, but no sentence ends in an ellipsis.
  expect(screen).not.toMatch(/…(\s|$)/);
  const isListCutShort = /^ +\d+-\d+ of \d+/m.test(screen);
  if (isListCutShort) expect([lines.length, screen.includes('\n\n\n')], screen).toEqual([rows, false]);
}

test.each(Array.from({ length: 24 }, (_, seed) => seed + 1))('the screens keep their rules, seed %d', async (seed) => {
  const { pick } = randomFrom(seed);
  const size = [pick(WIDTHS), pick(HEIGHTS)];
  const { box, names, divisor } = randomFolder(pick);
  const { press, screen } = await wizard(box, '', size);

  const reached = [];
  const hasAllRow = (await press(HOME)).includes('> All ');
  if (hasAllRow) {
    expectRules(await press(ENTER), size, 'y yes');
    expectRules(await press(END), size, 'y yes');
    await press(ESC + HOME + DOWN);
  }
  for (const _ of names) {
    expectRules(screen(), size, 'Enter choose');
    reached.push(/^> \S*(c\d-r\d\d)/m.exec(screen())?.[1]);
    await press(DOWN);
  }
  expect(reached).toEqual(names.toSorted());

  expectRules(await press(TAB), size, 'Enter choose');
  await press(TAB + HOME + (hasAllRow ? DOWN : ''));
  expectRules(await press(ENTER, 'Step 2'), size, 'Enter choose');
  expectRules(await press(UP + ENTER), size, 'Enter choose');
  await press(ESC + HOME);
  expectRules(await press(ENTER, 'Step 3'), size, 'Enter choose');
  expectRules(await press(`${ENTER}${divisor}`, 'Step 4'), size, 'Enter accept');
  expectRules(await press(ENTER, 'Step 5'), size, 'Enter accept');
  expectRules(await press(ENTER, 'Review'), size, 'y yes');
  expectRules(await press(END, `x${divisor}.${divisor}.jgw`), size, 'y yes');
  expectRules(await press('y', 'Done'), size, 'Enter choose');
});

test('every kind of doubt and notice has a short form that fits 80 columns', () => {
  const without = Object.entries(RULES).filter(([kind, { gist }]) => !gist && !SHORT_FORMS[kind]);
  expect(without.map(([kind]) => kind)).toEqual([]);
  const tooLong = Object.values(SHORT_FORMS).filter(
    (text) => text.replace('{}', '99 files').length > LONGEST_SHORT_FORM - 'Doubt: '.length,
  );
  expect(tooLong).toEqual([]);
});
