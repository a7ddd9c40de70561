// `npm run mutate -- [PART…]` tries every mutant of the files in targets.js, or of those whose path holds a PART.
// `npm run mutate -- --sample 60 [--seed 1] [--except PART]…` tries a random sample from the rest of src/.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { scoreSample } from './sample/run.js';
import { scoreTargets } from './score-targets.js';

const ROOT = path.join(import.meta.dirname, '../..');

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    sample: { type: 'string' },
    seed: { type: 'string', default: '1' },
    except: { type: 'string', multiple: true, default: [] },
  },
});
if (values.sample !== undefined && !/^[1-9]\d*$/.test(values.sample))
  throw new Error(`--sample takes a number of mutants, such as 60, and not "${values.sample}".`);

// A mutant of the writer may leave files anywhere in its working folder, so every run has a folder of its own.
const scratch = fs.mkdtempSync(path.join(fs.existsSync('/dev/shm') ? '/dev/shm' : os.tmpdir(), 'segments-mutate-'));
try {
  if (values.sample) await scoreSample(ROOT, scratch, { ...values, size: Number(values.sample) });
  else process.exitCode = (await scoreTargets(ROOT, scratch, positionals)) ? 0 : 1;
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
