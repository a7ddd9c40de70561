// `npm run mutate -- [PART OF A FILE'S NAME…]`: plants each fault in turn, and fails if the tests miss one that
// harmless.js does not explain.
import { fork } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { HARMLESS } from './harmless.js';
import { mutantsOf } from './mutants.js';
import { TARGETS } from './targets.js';

const ROOT = path.join(import.meta.dirname, '../..');
/** The tests of one file take under a second. A mutant that takes this long never ends. */
const PATIENCE_MS = 20_000;

// A mutant of the writer may leave files anywhere in its working folder.
const scratch = fs.mkdtempSync(path.join(fs.existsSync('/dev/shm') ? '/dev/shm' : os.tmpdir(), 'segments-mutate-'));
let child;

function tryOut(trial) {
  child ??= fork(path.join(import.meta.dirname, 'trial.js'), {
    cwd: scratch,
    env: { ...process.env, TMPDIR: scratch },
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  return new Promise((resolve) => {
    const timer = setTimeout(() => child.kill('SIGKILL'), PATIENCE_MS);
    const end = (outcome) => {
      clearTimeout(timer);
      child?.removeAllListeners();
      resolve(outcome);
    };
    child.on('message', end).on('exit', () => {
      child = undefined;
      end({ failure: 'it crashed, or never ended', crashed: true });
    });
    child.send(trial);
  });
}

async function mutate(name) {
  const file = path.join(ROOT, 'src', `${name}.ts`);
  const testFiles = TARGETS[name].map((test) => path.join(ROOT, 'test', `${test}.test.ts`));
  const source = fs.readFileSync(file, 'utf8');
  const expectPassing = async () => {
    const { failure } = await tryOut({ file, source, testFiles });
    if (failure) throw new Error(`The tests of ${name} fail with no mutant: ${failure}`);
  };
  await expectPassing();
  const explained = new Set(Object.values(HARMLESS[name] ?? {}).flat());
  const tally = { mutants: 0, killed: 0, crashed: 0, harmless: 0, unexplained: 0 };
  for (const { key, line, mutated } of mutantsOf(source)) {
    const { failure, crashed, invalid } = await tryOut({ file, source: mutated, testFiles });
    if (invalid) throw new Error(`${name}.ts:${line} ${key} does not compile: ${invalid}`);
    const outcome = failure ? 'killed' : explained.delete(key) ? 'harmless' : 'unexplained';
    if (outcome === 'unexplained') console.log(`  ${line} ${key}`);
    tally.mutants++;
    tally[outcome]++;
    if (crashed) tally.crashed++;
  }
  // A mutant that spoilt the process would have made all that followed it seem killed.
  await expectPassing();
  for (const key of explained) console.log(`  no longer survives, so take it out of harmless.js: ${key}`);
  return { ...tally, outdated: explained.size };
}

function summary({ mutants, killed, crashed, harmless, unexplained }) {
  const score = `${killed} of ${mutants} killed (${((100 * killed) / mutants).toFixed(1)}%)`;
  return `${score}, ${crashed} by a crash or a hang; ${harmless} harmless, ${unexplained} unexplained`;
}

const wanted = process.argv.slice(2);
const names = Object.keys(TARGETS).filter((name) => !wanted.length || wanted.some((part) => name.includes(part)));
const total = {};
try {
  if (names.length === 0) throw new Error(`No file in test/mutate/targets.js is named like ${wanted.join(' or ')}.`);
  for (const name of names) {
    console.log(`src/${name}.ts`);
    const tally = await mutate(name);
    console.log(`  = ${summary(tally)}`);
    for (const [key, count] of Object.entries(tally)) total[key] = (total[key] ?? 0) + count;
  }
  console.log(`In all: ${summary(total)}`);
  process.exitCode = total.unexplained + total.outdated > 0 ? 1 : 0;
} finally {
  child?.kill();
  fs.rmSync(scratch, { recursive: true, force: true });
}
