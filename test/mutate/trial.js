// The child process that runs tests against one mutant after another. Starting vitest for each mutant would take a
// second, so this process loads the modules itself, and reloads only those that depend on the mutated file. Mutants
// stay in memory: no file of the project is written to.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { format } from 'node:util';
import vm from 'node:vm';
import { transformSync } from 'esbuild';
import { expect, vi } from 'vitest';

// The build and vitest.config.ts define this constant everywhere else.
globalThis.DIST_DIR = path.join(import.meta.dirname, '../../dist');

const requirePackage = createRequire(import.meta.url);
const compiledFiles = new Map();
const loadedModules = new Map();
let collectedTests = [];
let cleanUps = [];

const test = (name, run) => collectedTests.push({ name, run });
test.each = (rows) => (name, run) => {
  const placeholders = name.split('%').length - 1;
  for (const row of rows) {
    const args = Array.isArray(row) ? row : [row];
    test(format(name, ...args.slice(0, placeholders)), () => run(...args));
  }
};
const skippedTest = Object.assign(() => {}, { each: () => () => {} });
test.runIf = (condition) => (condition ? test : skippedTest);
/** A stand-in for the parts of vitest that the tests in targets.js use. */
const VITEST = { expect, vi, test, describe: (_, body) => body(), onTestFinished: (step) => cleanUps.unshift(step) };

function compile(file, source) {
  const { code } = transformSync(source, { loader: path.extname(file) === '.json' ? 'json' : 'ts', format: 'cjs' });
  return vm.compileFunction(`'use strict';${code}`, ['module', 'exports', 'require'], { filename: file });
}

/** A module's `dependencies` are its own file and every file that it imports, directly or not. */
function load(file, mutant) {
  if (loadedModules.has(file)) return loadedModules.get(file);
  if (!compiledFiles.has(file)) compiledFiles.set(file, compile(file, fs.readFileSync(file, 'utf8')));
  const module = { exports: {}, dependencies: new Set([file]) };
  const require = (name) => {
    if (!name.startsWith('.')) return name === 'vitest' ? VITEST : requirePackage(name);
    const imported = load(path.resolve(path.dirname(file), name), mutant);
    for (const dependency of imported.dependencies) module.dependencies.add(dependency);
    return imported.exports;
  };
  const evaluate = file === mutant.file ? mutant.evaluate : compiledFiles.get(file);
  evaluate(module, module.exports, require);
  loadedModules.set(file, module);
  return module;
}

function unloadDependentsOf(changedFile) {
  for (const [file, { dependencies }] of loadedModules) if (dependencies.has(changedFile)) loadedModules.delete(file);
}

/** When each test last failed. Neighbouring mutants mostly fail the same test, so the latest to fail is run first. */
const lastFailed = new Map();

/** The name and message of the first test to fail, or undefined if all pass. */
async function firstFailure(mutant, testFiles) {
  let running = 'loading';
  try {
    collectedTests = [];
    for (const file of testFiles) load(file, mutant);
    collectedTests.sort((a, b) => (lastFailed.get(b.name) ?? 0) - (lastFailed.get(a.name) ?? 0));
    for (const { name, run } of collectedTests) {
      running = name;
      cleanUps = [];
      try {
        await run();
      } finally {
        for (const step of cleanUps) await step();
      }
    }
    return undefined;
  } catch (error) {
    lastFailed.set(running, performance.now());
    return `${running}: ${error?.message}`;
  } finally {
    for (const file of [mutant.file, ...testFiles]) unloadDependentsOf(file);
  }
}

process.on('message', async ({ file, source, testFiles }) => {
  unloadDependentsOf(file);
  let evaluate;
  try {
    evaluate = compile(file, source);
  } catch (error) {
    return process.send({ syntaxError: error.message });
  }
  process.send({ failure: await firstFailure({ file, evaluate }, testFiles) });
});
