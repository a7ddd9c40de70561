// Tries every mutant of the files in targets.js, and reports each survivor that harmless.js does not explain.
import { fork } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { HARMLESS } from './harmless.js';
import { mutantsOf } from './mutants.js';
import { TARGETS } from './targets.js';

/** The tests of one file take under a second, so a mutant that takes this long is in an endless loop. */
const TIME_LIMIT_MS = 20_000;

/** Keeps trial.js running in a child process, and starts it again after a mutant has crashed it. */
class TrialProcess {
  constructor(scratch) {
    this.scratch = scratch;
  }

  /** Runs `testFiles` with `source` in place of the text of `file`. */
  run({ file, source, testFiles }) {
    this.child ??= fork(path.join(import.meta.dirname, 'trial.js'), {
      cwd: this.scratch,
      env: { ...process.env, TMPDIR: this.scratch },
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    const { child } = this;
    return new Promise((resolve) => {
      const timer = setTimeout(() => child.kill('SIGKILL'), TIME_LIMIT_MS);
      const finish = (outcome) => {
        clearTimeout(timer);
        child.removeAllListeners();
        resolve(outcome);
      };
      child.on('message', finish);
      child.on('exit', () => {
        this.child = undefined;
        finish({ failure: 'it crashed, or never ended', crashed: true });
      });
      child.send({ file, source, testFiles });
    });
  }

  stop() {
    this.child?.kill();
  }
}

async function scoreFile(root, trials, name) {
  const file = path.join(root, 'src', `${name}.ts`);
  const testFiles = TARGETS[name].map((test) => path.join(root, 'test', `${test}.test.ts`));
  const source = fs.readFileSync(file, 'utf8');
  const expectPassing = async () => {
    const { failure } = await trials.run({ file, source, testFiles });
    if (failure) throw new Error(`The tests of ${name} fail with no mutant: ${failure}`);
  };
  await expectPassing();
  const listedAsHarmless = new Set(Object.values(HARMLESS[name] ?? {}).flat());
  const tally = { mutants: 0, killed: 0, crashed: 0, harmless: 0, unexplained: 0 };
  for (const { key, line, node, replacement } of mutantsOf(source, file)) {
    const mutated = source.slice(0, node.start) + replacement + source.slice(node.end);
    const { failure, crashed, syntaxError } = await trials.run({ file, source: mutated, testFiles });
    if (syntaxError) throw new Error(`${name}.ts:${line} ${key} does not compile: ${syntaxError}`);
    tally.mutants++;
    if (crashed) tally.crashed++;
    if (failure) tally.killed++;
    else if (listedAsHarmless.delete(key)) tally.harmless++;
    else {
      tally.unexplained++;
      console.log(`  ${line} ${key}`);
    }
  }
  // If a mutant had corrupted the process, every later mutant would seem to have been killed.
  await expectPassing();
  for (const key of listedAsHarmless) console.log(`  no longer survives, so take it out of harmless.js: ${key}`);
  return { ...tally, outdated: listedAsHarmless.size };
}

function summary({ mutants, killed, crashed, harmless, unexplained }) {
  const score = `${killed} of ${mutants} killed (${((100 * killed) / mutants).toFixed(1)}%)`;
  return `${score}, ${crashed} by a crash or a hang; ${harmless} harmless, ${unexplained} unexplained`;
}

/** Returns whether the survivors are exactly those in harmless.js. With no `pathParts`, every target is mutated. */
export async function scoreTargets(root, scratch, pathParts) {
  const isWanted = (name) => pathParts.length === 0 || pathParts.some((part) => name.includes(part));
  const names = Object.keys(TARGETS).filter(isWanted);
  if (names.length === 0) throw new Error(`No file in test/mutate/targets.js is named like ${pathParts.join(' or ')}.`);
  const trials = new TrialProcess(scratch);
  const total = {};
  try {
    for (const name of names) {
      console.log(`src/${name}.ts`);
      const tally = await scoreFile(root, trials, name);
      console.log(`  = ${summary(tally)}`);
      for (const [key, count] of Object.entries(tally)) total[key] = (total[key] ?? 0) + count;
    }
  } finally {
    trials.stop();
  }
  console.log(`In all: ${summary(total)}`);
  return total.unexplained + total.outdated === 0;
}
