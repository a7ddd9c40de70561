import { spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { main } from '../../src/cli/main.ts';
import { onPath } from './installed.ts';
import { windowsArguments } from './printed-command.ts';
import { runProgram } from './programs.ts';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
/** `TEST_CLI` and `TEST_NODE` aim the tests at an installed copy, or at another Node. */
export const CLI = process.env.TEST_CLI ?? path.join(ROOT, 'dist', 'segments-tui.cjs');
export const NODE = process.env.TEST_NODE ?? process.execPath;
export const POSIX = process.platform !== 'win32';

export const BASE = '92XJ7-92MKF';
export const aux = (inner) => `<PAMDataset>${inner}</PAMDataset>`;
export const world = (x, y, pixel = 0.4) => `${pixel}\n0\n0\n${-pixel}\n${x}\n${y}\n`;
export const segment = (col, row, layer = 'K', n = 4) => `${layer}-92XJ7x${n}.${col}-92MKFx${n}.${row}`;

/** Only as much of a JPEG as gives its size. */
export function jpeg(width, height, frame = 0xc0) {
  return Buffer.from([0xff, 0xd8, 0xff, frame, 0, 17, 8, height >> 8, height & 255, width >> 8, width & 255, 3]);
}

/** Only as much of a BMP as gives its size. Its pixels are never looked at. */
export function bmp(width, height) {
  const bytes = Buffer.alloc(54);
  bytes.write('BM');
  for (const [at, value] of [
    [14, 40],
    [18, width],
    [22, height],
    [28, 24],
  ])
    bytes.writeUInt32LE(value, at);
  return bytes;
}

export function cells(n) {
  return Array.from({ length: n * n }, (_, i) => [(i % n) + 1, Math.floor(i / n) + 1]);
}

const words = (args) => (Array.isArray(args) ? args : args.split(' ').filter(Boolean));

function output() {
  return {
    text: '',
    write(text) {
      this.text += text;
      return true;
    },
  };
}

export function hostFor({ dir }, args, env = {}) {
  const catchInterrupts = () => new AbortController().signal;
  return { argv: words(args), env, cwd: dir, stdout: output(), stderr: output(), catchInterrupts };
}

/** A folder that lasts for one test. */
export class Sandbox {
  dir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'segments-test-')));

  constructor(files = {}, fixture?) {
    onTestFinished(() => fs.rmSync(this.dir, { recursive: true, force: true, maxRetries: 5 }));
    if (fixture) fs.cpSync(path.join(ROOT, 'fixtures', fixture), this.dir, { recursive: true });
    this.put(files);
  }

  path(name) {
    return path.join(this.dir, name);
  }

  put(files) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), content);
    }
    return this;
  }

  remove(...names) {
    for (const name of names) fs.rmSync(this.path(name), { recursive: true });
    return this;
  }

  read(name) {
    return fs.readFileSync(this.path(name), 'utf8');
  }

  has(name) {
    return fs.existsSync(this.path(name));
  }

  list(ending = '') {
    return fs
      .readdirSync(this.dir)
      .filter((name) => name.endsWith(ending))
      .sort();
  }

  /** Every name and byte, hidden ones too unless `withStore` is false. */
  snapshot(withStore = true) {
    const names = fs
      .readdirSync(this.dir, { recursive: true })
      .filter((name) => withStore || !name.startsWith('.segments-tui'));
    const bytes = (file) => (fs.lstatSync(file).isFile() ? fs.readFileSync(file, 'latin1') : null);
    return Object.fromEntries(names.map((name) => [name, bytes(this.path(name))]));
  }

  /** The built command, in a process of its own. */
  spawn(args, env = {}) {
    const { status, signal, stdout, stderr } = runProgram([NODE, CLI, ...words(args)], { cwd: this.dir, env });
    return { code: status, signal, out: stdout, err: stderr };
  }

  /** The same in this process, which is far quicker, unless the tests are aimed at an installed copy. */
  async run(args, env = {}) {
    return process.env.TEST_CLI ? this.spawn(args, env) : this.runHere(args, env);
  }

  async runHere(args, env = {}) {
    const host = hostFor(this, args, env);
    return { code: await main(host), signal: null, out: host.stdout.text, err: host.stderr.text };
  }

  async json(args, env = {}) {
    const { out, ...rest } = await this.run([...words(args), '--format', 'json'], env);
    if (!out) throw new Error(rest.err);
    return { ...rest, ...JSON.parse(out) };
  }

  start(args) {
    const child = spawn(NODE, [CLI, ...words(args)], { cwd: this.dir, stdio: 'ignore' });
    return { child, exit: new Promise((resolve) => child.on('exit', (code, signal) => resolve(code ?? signal))) };
  }

  /** Runs a command that the product printed. On Windows no shell is started, so pipes and `;` need a `POSIX` guard. */
  shell(command) {
    if (!POSIX) {
      const [program, ...args] = windowsArguments(command);
      return runProgram(program === 'segments-tui' ? [NODE, CLI, ...args] : [program, ...args], { cwd: this.dir });
    }
    const script = `segments() { "${NODE}" "${CLI}" "$@"; }; ${command.replace(/^segments-tui/, 'segments')}`;
    return runProgram([onPath('bash') ?? 'sh', '-c', script], { cwd: this.dir });
  }
}

/** The base and its two neighbours, as world files alone. */
export const three = (files = {}) => new Sandbox(files, 'three');
export const demo = (files = {}) => new Sandbox(files, 'demo');
export const codes = (notes) => notes.map(({ code }) => code);
