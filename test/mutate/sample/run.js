// Estimates the mutation score of all of src/ from a random sample. docs/development.md describes the method.
import fs from 'node:fs';
import path from 'node:path';
import { drawSample } from './draw.js';
import { copyProject, plantAndBuild } from './plant.js';
import { openSuite } from './suite.js';

/** The tests that one mutant meets may take this share of the whole suite's time. If they all pass, it has survived. */
const TIME_SHARE = 0.1;

const totalDuration = (tests) => tests.reduce((sum, test) => sum + test.duration, 0);

/** Test files that import the mutated file come first, then those in the folder of the same name, then the rest. */
function distanceBetween(testFile, sourceFile) {
  if (fs.readFileSync(testFile, 'utf8').includes(`/src/${sourceFile}'`)) return 0;
  return testFile.includes(`/test/${sourceFile.split('/')[0]}/`) ? 1 : 2;
}

/** The tests that reach a mutant, nearest and quickest first, as far as the time allows. */
function chooseTests(mutant, allTests) {
  let reaching = allTests.filter((test) => test.reached.has(mutant.id));
  // A file of constants has no function whose calls could be recorded.
  if (mutant.runsOnImport && reaching.length <= 1) reaching = allTests;
  const ranked = reaching
    .map((test) => ({ ...test, distance: distanceBetween(test.file, mutant.file) }))
    .sort((a, b) => a.distance - b.distance || a.duration - b.duration);
  const chosen = [];
  let timeLeft = TIME_SHARE * totalDuration(allTests);
  for (const test of ranked) {
    if (test.duration > timeLeft) continue;
    chosen.push(test);
    timeLeft -= test.duration;
  }
  return { chosen, reachingCount: reaching.length };
}

async function tryMutant(suite, mutant, allTests) {
  const { chosen, reachingCount } = chooseTests(mutant, allTests);
  if (reachingCount === 0) return { killed: false, detail: 'no test reaches it' };
  let remaining = chosen;
  while (remaining.length > 0) {
    const failure = await suite.firstFailure(remaining, mutant.id);
    if (!failure) break;
    // A failure counts only if the same test passes without the mutant, as one may also fail on a busy machine.
    if (!(await suite.firstFailure(failure.tests))) return { killed: true, detail: failure.name };
    remaining = remaining.filter((test) => !failure.tests.includes(test));
  }
  return { killed: false, detail: `met ${remaining.length} of the ${reachingCount} tests that reach it` };
}

/** `options` are those of `drawSample`. The project is copied into `scratch`, and `root` is only read. */
export async function scoreSample(root, scratch, options) {
  const copy = path.join(scratch, 'project');
  copyProject(root, copy);
  const { sample, fileCount, mutantCount } = drawSample(copy, options);
  console.log(`Drew ${sample.length} of ${mutantCount} mutants in ${fileCount} files, with seed ${options.seed}.`);
  plantAndBuild(copy, sample);
  process.chdir(copy);
  process.env.TMPDIR = scratch;
  const suite = await openSuite(copy);
  try {
    const recorded = await suite.recordReach();
    for (const test of recorded) if (!test.passed) console.log(`Not used, as it does not pass: ${test.name}`);
    const tests = recorded.filter((test) => test.passed);
    console.log(`${tests.length} tests pass with no mutant, in ${Math.round(totalDuration(tests) / 1000)} s.`);
    let killedCount = 0;
    for (const mutant of sample) {
      const { killed, detail } = await tryMutant(suite, mutant, tests);
      if (killed) killedCount++;
      console.log(
        `${killed ? 'killed  ' : 'SURVIVED'} src/${mutant.file}:${mutant.line} ${mutant.key}\n           ${detail}`,
      );
    }
    console.log(`${killedCount} of ${sample.length} killed (${((100 * killedCount) / sample.length).toFixed(1)}%)`);
  } finally {
    await suite.close();
  }
}
