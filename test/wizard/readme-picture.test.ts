import fs from 'node:fs';
import { expect, test } from 'vitest';
import { drawPicture, PICTURE_FILE } from '../../scripts/readme-picture.js';
import { POSIX } from '../support/sandbox.ts';

// On Windows, the folder's path in the title has backslashes.
test.skipIf(!POSIX)('the picture in the README is current; if not, run `npm run picture`', async () => {
  expect(await drawPicture()).toBe(fs.readFileSync(PICTURE_FILE, 'utf8'));
});
