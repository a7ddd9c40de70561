// Makes a copy of the project in which every sampled mutant is present behind a switch, so that one build serves all.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { functionStarts } from '../mutants.js';

export function copyProject(root, copy) {
  const listing = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: root });
  for (const file of String(listing).split('\0')) {
    if (file && fs.existsSync(path.join(root, file))) fs.cpSync(path.join(root, file), path.join(copy, file));
  }
  if (!fs.existsSync(path.join(copy, 'node_modules')))
    fs.symlinkSync(path.join(root, 'node_modules'), path.join(copy, 'node_modules'));
}

/** The text to insert around a mutant's node, as `{ offset, text }`. The original code stays between the two. */
function switchAround({ id, node, replacement }) {
  const isStatement = node.type.endsWith('Statement');
  const before = isStatement
    ? `{ if (isMutant(${id})) { ${replacement} } else `
    : `(isMutant(${id}) ? ${replacement} : `;
  return [
    { offset: node.start, text: before },
    { offset: node.end, text: isStatement ? ' }' : ')' },
  ];
}

function withSwitches(source, file, mutants) {
  const insertions = [];
  // Code that runs on import, such as a constant, is taken to be reached by each test that calls into its file.
  for (const { id } of mutants.filter((mutant) => mutant.runsOnImport)) {
    for (const offset of functionStarts(source, file)) insertions.push({ offset, text: `isMutant(${id});` });
  }
  // Where two nodes start together the longer one opens first, and where they end together it closes last.
  const length = ({ node }) => node.end - node.start;
  for (const [opening, closing] of mutants.toSorted((a, b) => length(b) - length(a)).map(switchAround)) {
    insertions.push(opening);
    insertions.unshift(closing);
  }
  insertions.sort((a, b) => a.offset - b.offset);
  return insertions.reduceRight((code, { offset, text }) => code.slice(0, offset) + text + code.slice(offset), source);
}

export function plantAndBuild(copy, sample) {
  const switchFile = path.join(copy, 'test/mutate/sample/switch.js');
  fs.writeFileSync(switchFile, fs.readFileSync(switchFile, 'utf8').replace("'PROJECT_COPY'", JSON.stringify(copy)));
  for (const file of new Set(sample.map((mutant) => mutant.file))) {
    const target = path.join(copy, 'src', file);
    const mutants = sample.filter((mutant) => mutant.file === file);
    const code = withSwitches(fs.readFileSync(target, 'utf8'), file, mutants);
    fs.writeFileSync(target, `${code}\nimport { isMutant } from ${JSON.stringify(switchFile)};\n`);
  }
  execFileSync(process.execPath, ['scripts/build.js'], { cwd: copy, stdio: 'inherit' });
}
