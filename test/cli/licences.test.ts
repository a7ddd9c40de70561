import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { thirdPartyText } from '../../scripts/licences.js';
import { CLI, Sandbox } from '../support/sandbox.ts';

test('every bundled package comes with its licence text, and the EPSG data credits its owner', () => {
  const text = fs.readFileSync(path.join(path.dirname(CLI), 'THIRD-PARTY.txt'), 'utf8');
  const terms = text.split(/^\S+ \d+\.\d+\.\d+ \(.*\)$/m).slice(1);
  expect(terms.length).toBeGreaterThan(50);
  expect(terms.filter((licence) => licence.length < 500)).toEqual([]);
  expect(text).toContain('IOGP');
});

test('a package with no licence fails the build', () => {
  const { dir } = new Sandbox({ 'node_modules/bare/package.json': '{"name":"bare"}' });
  expect(() => thirdPartyText(dir, ['node_modules/bare/index.js'])).toThrow(/bare is bundled, but has no licence/);
});
