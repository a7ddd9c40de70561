// Draws a repeatable random sample from all the mutants of src/ outside targets.js. Each is as likely as any other.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { mutantsOf } from '../mutants.js';
import { TARGETS } from '../targets.js';

/** A property's name cannot be switched at run time, and nor can one link of an optional chain such as `a?.b().c`. */
function canBeSwitched({ node, parent }, source) {
  const isPropertyName = parent.key === node;
  const isInsideChain = parent.object === node && source.slice(node.start, node.end).includes('?.');
  return !isPropertyName && !isInsideChain;
}

/** Files whose path holds one of the `except` strings are left out. Each mutant's `id` is its index in the sample. */
export function drawSample(root, { size, seed, except }) {
  const files = fs
    .readdirSync(path.join(root, 'src'), { recursive: true })
    .filter((file) => /(?<!\.d)\.tsx?$/.test(file) && !(file.replace(/\.ts$/, '') in TARGETS))
    .filter((file) => !except.some((part) => file.includes(part)));
  const population = [];
  for (const file of files) {
    const source = fs.readFileSync(path.join(root, 'src', file), 'utf8');
    for (const mutant of mutantsOf(source, file)) {
      const rank = createHash('sha256').update(`${seed} ${file} ${mutant.key}`).digest().readUIntBE(0, 6);
      if (canBeSwitched(mutant, source)) population.push({ ...mutant, file, rank });
    }
  }
  population.sort((a, b) => a.rank - b.rank);
  const sample = population.slice(0, size).map((mutant, id) => ({ ...mutant, id }));
  return { sample, fileCount: files.length, mutantCount: population.length };
}
