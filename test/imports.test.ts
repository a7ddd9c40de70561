// The import rules of docs/development.md. Biome forbids cycles between files; this holds the order of the folders.

import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';

/** A folder may import only from those before it in this list. */
const FOLDERS =
  'common geo formats names notes folder disk raster choices evidence identify plan report commands cli wizard launch.ts';

/** The same rule for the folders inside plan/. */
const PLAN_FOLDERS = 'segments exports cut canvas qgis survey update check';

const SRC = path.join(import.meta.dirname, '../src');
const FILES = fs
  .readdirSync(SRC, { recursive: true, encoding: 'utf8' })
  .filter((file) => /\.tsx?$/.test(file))
  .map((file) => file.replaceAll(path.sep, '/'));

/** Every import in src, types and `import()` included. `to` is a path from src, or the name of a package. */
const IMPORTS = FILES.flatMap((from) => {
  const matches = fs.readFileSync(path.join(SRC, from), 'utf8').matchAll(/(?:from |import\(|^import )'([^']+)'/gm);
  return [...matches].map(([, name]) => ({
    from,
    to: name.startsWith('.') ? path.posix.join(path.posix.dirname(from), name) : name,
  }));
});

const topFolder = (file) => file.split('/')[0];

function importsAgainst(order, partOf) {
  const rank = (file) => order.split(' ').indexOf(partOf(file));
  return IMPORTS.filter(({ from, to }) => rank(from) >= 0 && rank(to) > rank(from));
}

test('a folder imports only from the folders before it', () => {
  expect(new Set(FILES.map(topFolder))).toEqual(new Set(FOLDERS.split(' ')));
  expect(importsAgainst(FOLDERS, topFolder)).toEqual([]);
});

test('a folder in plan/ imports only from the folders before it', () => {
  const planFolder = (file) => /^plan\/([^/]+)\//.exec(file)?.[1];
  expect(new Set(FILES.map(planFolder).filter(Boolean))).toEqual(new Set(PLAN_FOLDERS.split(' ')));
  expect(importsAgainst(PLAN_FOLDERS, planFolder)).toEqual([]);
});

test('in plan/, only the file that makes the planned images starts the worker', () => {
  const starters = IMPORTS.filter(({ from, to }) => topFolder(from) === 'plan' && to.endsWith('run-worker.ts'));
  expect(starters.map(({ from }) => from)).toEqual(['plan/make-files.ts']);
});

test.each([
  ['sharp', 'raster'],
  ['ink', 'wizard'],
])('%s is imported only in %s/', (name, folder) => {
  const importers = IMPORTS.filter(({ to }) => to === name).map(({ from }) => topFolder(from));
  expect(new Set(importers)).toEqual(new Set([folder]));
});
