// The process that runs tests against one mutant after another. Starting vitest for each would take a second, so this
// loads the modules itself, and again only those that use the mutated one. No file of the checkout is written to.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { format } from 'node:util';
import vm from 'node:vm';
import { transformSync } from 'esbuild';
import { expect, vi } from 'vitest';

const requirePackage = createRequire(import.meta.url);
const [compiled, loaded] = [new Map(), new Map()];
let [collected, cleanUps] = [[], []];

const test = (name, run) => collected.push({ name, run });
test.each = (rows) => (name, run) => {
  for (const row of rows.map((each) => (Array.isArray(each) ? each : [each])))
    test(format(name, ...row.slice(0, name.split('%').length - 1)), () => run(...row));
};
test.runIf = (runs) => (runs ? test : Object.assign(() => {}, { each: () => () => {} }));
/** As much of vitest as the quick tests use. */
const VITEST = { expect, vi, test, describe: (_, body) => body(), onTestFinished: (step) => cleanUps.unshift(step) };

function compile(file, source) {
  const { code } = transformSync(source, { loader: path.extname(file) === '.json' ? 'json' : 'ts', format: 'cjs' });
  return vm.compileFunction(`'use strict';${code}`, ['module', 'exports', 'require'], { filename: file });
}

function load(file, mutant) {
  if (loaded.has(file)) return loaded.get(file);
  if (!compiled.has(file)) compiled.set(file, compile(file, fs.readFileSync(file, 'utf8')));
  const module = { exports: {}, uses: new Set([file]) };
  const require = (name) => {
    if (!name.startsWith('.')) return name === 'vitest' ? VITEST : requirePackage(name);
    const { exports, uses } = load(path.resolve(path.dirname(file), name), mutant);
    for (const used of uses) module.uses.add(used);
    return exports;
  };
  (file === mutant.file ? mutant.run : compiled.get(file))(module, module.exports, require);
  loaded.set(file, module);
  return module;
}

/** When each test last failed. Neighbouring mutants mostly fail the same one, so it goes first. */
const lastFailed = new Map();

/** The first failure, if there is one. */
async function firstFailure(mutant, testFiles) {
  let name = 'loading';
  try {
    collected = [];
    for (const file of testFiles) load(file, mutant);
    for (const each of collected.sort((a, b) => (lastFailed.get(b.name) ?? 0) - (lastFailed.get(a.name) ?? 0))) {
      [name, cleanUps] = [each.name, []];
      try {
        await each.run();
      } finally {
        for (const step of cleanUps) await step();
      }
    }
    return undefined;
  } catch (error) {
    lastFailed.set(name, performance.now());
    return `${name}: ${error?.message}`;
  } finally {
    for (const [file, { uses }] of loaded) if (uses.has(mutant.file) || testFiles.includes(file)) loaded.delete(file);
  }
}

process.on('message', async ({ file, source, testFiles }) => {
  for (const [each, { uses }] of loaded) if (uses.has(file)) loaded.delete(each);
  let run;
  try {
    run = compile(file, source);
  } catch (error) {
    return process.send({ invalid: error.message });
  }
  process.send({ failure: await firstFailure({ file, run }, testFiles) });
});
