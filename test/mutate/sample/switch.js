// Imported by each mutated file, so it runs in the tests' process, in the built command and in its pixel worker.
import fs from 'node:fs';
import { Worker } from 'node:worker_threads';

/** plant.js fills this in. A path survives in the processes that tests start with an environment of their own. */
const COPY = 'PROJECT_COPY';
/** A process that has used this much CPU time with a mutant switched on is taken to be in an endless loop. */
const HANG_SECONDS = 60;

const { activeId, recording } = JSON.parse(fs.readFileSync(`${COPY}/switch.json`, 'utf8'));
const log = recording && fs.openSync(`${COPY}/reached.log`, 'a');
// Tests replace functions of fs in order to count calls or to make them fail.
const { writeSync } = fs;
let logged = [];
let watchdog;

/** Each mutant is logged once in a turn of the event loop, since one pixel worker may serve several tests. */
function logReached(id) {
  if (logged.length === 0) setImmediate(() => (logged = [])).unref();
  logged[id] = true;
  writeSync(log, `${id}\n`);
}

/** The mutants that are logged after this line were reached by the test with this id. */
export function logTest(testId) {
  logged = [];
  if (recording) writeSync(log, `test ${testId}\n`);
}

/** Only another thread can stop an endless loop. It counts CPU time, which a busy machine does not inflate. */
function startWatchdog() {
  const code = `setInterval(() => process.cpuUsage().user > ${HANG_SECONDS}e6 && process.kill(process.pid, 'SIGKILL'), 1000)`;
  watchdog = new Worker(code, { eval: true, execArgv: [] });
  watchdog.unref();
}

export function isMutant(id) {
  if (recording && !logged[id]) logReached(id);
  if (id !== activeId) return false;
  if (!watchdog) startWatchdog();
  return true;
}
