// Whole screens of the walk. After a deliberate change, run `npx vitest run snapshots -u` and read the difference.

import { expect, test } from 'vitest';
import { demo, three } from '../support/sandbox.ts';
import { ENTER, wizard } from '../support/wizard.ts';

/** The folder is a temporary one, so its path is taken off the title. */
const withoutPath = (screen) => screen.replace(/^(segments-tui {3}\S+(?: \S+)*) {2,}.*/, '$1');

const SIZES = [
  [50, 16],
  [80, 24],
  [200, 60],
];
const CASES = Object.entries({ three, demo }).flatMap(([name, make]) => SIZES.map((size) => [name, ...size, make]));

test.each(CASES)('the walk in fixtures/%s at %d×%d', async (name, columns, rows, makeFolder) => {
  const { press } = await wizard(makeFolder(), '', [columns, rows]);
  const screens = [];
  for (const key of ['', ENTER, ENTER, ENTER, ENTER, ENTER, 'y']) screens.push(withoutPath(await press(key)));
  const text = `${screens.join(`\n${'='.repeat(columns)}\n`)}\n`;
  await expect(text).toMatchFileSnapshot(`screens/${name}-${columns}x${rows}.txt`);
});
