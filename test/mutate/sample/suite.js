// Runs the tests of the project's copy, one at a time. One instance of vitest serves every run, so files compile once.
import fs from 'node:fs';
import path from 'node:path';
import { BaseSequencer, createVitest } from 'vitest/node';

class InGivenOrder extends BaseSequencer {
  sort = async (files) => files;
}

/** For each test's id, the ids of the mutants that it reached. */
function readReached(logFile) {
  const reached = new Map();
  let current = new Set();
  for (const line of fs.readFileSync(logFile, 'utf8').trim().split('\n')) {
    if (line.startsWith('test ')) {
      current = new Set();
      reached.set(line.slice('test '.length), current);
    } else current.add(Number(line));
  }
  return reached;
}

export async function openSuite(copy) {
  const vitest = await createVitest('test', {
    root: copy,
    watch: false,
    maxWorkers: 1,
    silent: true,
    reporters: [{}],
    sequence: { sequencer: InGivenOrder },
  });
  const project = vitest.getRootProject();
  project.config.setupFiles.push(path.join(copy, 'test/mutate/sample/setup.js'));
  await vitest.standalone();

  async function run(specifications, switches) {
    fs.writeFileSync(path.join(copy, 'switch.json'), JSON.stringify(switches));
    project.config.bail = switches.recording ? 0 : 1;
    vitest.config.bail = project.config.bail;
    const { testModules, unhandledErrors } = await vitest.runTestSpecifications(specifications);
    const modules = testModules.filter(({ moduleId }) => specifications.some((each) => each.moduleId === moduleId));
    vitest.state.clearErrors();
    vitest.state.filesMap.clear();
    return { modules, unhandledErrors };
  }

  return {
    close: () => vitest.close(),

    /** Runs the whole suite with no mutant switched on. Each test comes back with the mutants that it reached. */
    async recordReach() {
      const { modules } = await run(await vitest.globTestSpecifications(), { recording: true });
      const reached = readReached(path.join(copy, 'reached.log'));
      return modules
        .flatMap((module) => [...module.children.allTests()])
        .map((test) => ({
          id: test.id,
          file: test.module.moduleId,
          name: `${test.module.relativeModuleId}: ${test.name}`,
          passed: test.result().state === 'passed',
          duration: test.diagnostic()?.duration,
          reached: reached.get(test.id),
        }));
    },

    /** Runs `tests` up to the first failure, and gives its `name` and the `tests` that it lies among, if there is one. */
    async firstFailure(tests, activeId) {
      const testsIn = (file) => tests.filter((test) => test.file === file);
      const files = [...new Set(tests.map((test) => test.file))];
      const specifications = files.map((file) =>
        project.createSpecification(file, { testIds: testsIn(file).map((test) => test.id) }),
      );
      const { modules, unhandledErrors } = await run(specifications, { activeId });
      const failedModule = modules.find((module) => module.state() === 'failed');
      if (!failedModule) return unhandledErrors.length > 0 ? { name: 'a crash or a hang', tests } : undefined;
      const [failedTest] = failedModule.children.allTests('failed');
      const test = tests.find(({ id }) => id === failedTest?.id);
      if (test) return { name: test.name, tests: [test] };
      return { name: `loading ${failedModule.relativeModuleId}`, tests: testsIn(failedModule.moduleId).slice(0, 1) };
    },
  };
}
