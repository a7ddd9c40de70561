import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';

export const here = (file) => fileURLToPath(new URL(file, import.meta.url));
export const NODE = process.execPath;
export const CLI = here('../../dist/segments-tui.cjs');

// Extra certificates or options would slow the peers too, and flatter every ratio. Under CI, Ink draws nothing.
const { NODE_EXTRA_CA_CERTS, NODE_OPTIONS, CI, ...env } = process.env;

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The sum of the peak resident memory of a process and all that it has running, in MB. */
function treePeak(pid) {
  try {
    const own = Number(/VmHWM:\s*(\d+)/.exec(fs.readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) * 1.024e-3;
    const children = fs.readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);
    return children.reduce((sum, child) => sum + treePeak(child), own);
  } catch {
    return 0;
  }
}

export function run([command, ...args], cwd, extra = {}) {
  const start = performance.now();
  const child = spawn(command, args, { cwd, env: { ...env, ...extra }, stdio: ['ignore', 'pipe', 'inherit'] });
  let [peak, output, leastFree] = [0, '', Infinity];
  const free = ({ bavail, bsize } = fs.statfsSync(cwd ?? '.')) => (bavail * bsize) / 1e6;
  const poll = setInterval(() => {
    peak = Math.max(peak, treePeak(child.pid));
    leastFree = Math.min(leastFree, free());
  }, 50);
  child.stdout.on('data', (chunk) => {
    output += chunk;
  });
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (code) => {
      const [seconds, scratch] = [(performance.now() - start) / 1000, Math.max(0, free() - leastFree)];
      if (code === 0) resolve({ seconds, peak, scratch, output });
      else reject(new Error(`${command} ${args.join(' ')} exited with ${code}`));
    });
  }).finally(() => clearInterval(poll));
}

/** Runs the contenders in turn, `rounds` times over, and gives each one's median time and highest peak. */
export async function race(rounds, contenders, reset = () => {}) {
  const results = contenders.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, contender] of contenders.entries()) {
      await reset();
      results[index].push(await contender());
    }
  }
  return results.map((runs) => ({
    seconds: median(runs.map(({ seconds }) => seconds)),
    peak: Math.max(...runs.map(({ peak }) => peak)),
    scratch: median(runs.map(({ scratch }) => scratch)),
  }));
}

function time(seconds) {
  return seconds < 1 ? `${(seconds * 1000).toFixed(1)} ms` : `${seconds.toFixed(2)} s`;
}

function verdict(value, bar, unit) {
  if (bar === undefined) return '';
  if (value > bar) process.exitCode = 1;
  return ` (bar ${bar}${unit}: ${value > bar ? 'MISSED' : 'met'})`;
}

export function ratio(what, ours, peerName, peer, bar) {
  const value = ours / peer;
  console.log(
    `${what}: ${value.toPrecision(2)}× ${peerName}, ${time(ours)} against ${time(peer)}${verdict(value, bar, '×')}`,
  );
}

export function memory(what, peak, bar) {
  console.log(`${what}: peak ${Math.round(peak)} MB${verdict(peak, bar, ' MB')}`);
}

export function room(what, { peak, scratch }, bars = []) {
  memory(what, peak, bars[0]);
  memory(`${what}, scratch on disk`, scratch, bars[1]);
}

export const ours = (dir, line) => () => run([NODE, CLI, ...line.split(' '), '--quiet'], dir);
export const shell = (dir, script) => () =>
  run(['sh', '-ec', script], dir, { VIPS_CONCURRENCY: '2', GDAL_NUM_THREADS: '2' });

/** A time counts only if `check` then finds the output right. */
export function checked(contender, check) {
  return async () => {
    const result = await contender();
    await check(result);
    return result;
  };
}
