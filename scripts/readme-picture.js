// `npm run picture`: walks the built wizard through the demo folder, and draws its screens for the README.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { makeDemo } from './demo-folder.js';
import { screensToSvg } from './screens-to-svg.js';

const inProject = (file) => fileURLToPath(new URL(`../${file}`, import.meta.url));
export const PICTURE_FILE = inProject('docs/wizard.svg');

/** For each screen, some words that show that it has been drawn. The review's come once the pixels have been compared. */
const MARKERS = ['Step 1', 'Step 2', 'Step 3', 'Step 4', 'Step 5', 'All 14 segments show'];

/** The wizard draws each line that has changed after a code that moves the cursor to its row. */
const MOVE_TO_ROW = new RegExp(`${'\x1b'}\\[(\\d+);1H`);

function screenAfter(output) {
  const lines = [];
  const [, ...parts] = output.split(MOVE_TO_ROW);
  for (let i = 0; i < parts.length; i += 2) lines[parts[i] - 1] = parts[i + 1];
  return lines.slice(0, lines.findLastIndex((line) => stripVTControlCharacters(line).trim()) + 1);
}

async function walk(dir, home) {
  const env = { HOME: home, LANG: 'C.UTF-8', TERM: 'xterm-256color', FORCE_COLOR: '1' };
  const args = ['--require', inProject('scripts/pretend-terminal.cjs'), inProject('dist/segments-tui.cjs')];
  const wizard = spawn(process.execPath, args, { cwd: dir, env, stdio: ['pipe', 'pipe', 'inherit'] });
  const closed = once(wizard, 'close');
  const screens = [];
  let output = '';
  for await (const chunk of wizard.stdout.setEncoding('utf8')) {
    output += chunk;
    const screen = screenAfter(output);
    const text = stripVTControlCharacters(screen.join('\n')).trimEnd();
    if (!text.includes(MARKERS[screens.length]) || !text.endsWith('? help')) continue;
    screens.push(screen);
    if (screens.length === MARKERS.length) break;
    wizard.stdin.write('\r');
  }
  wizard.kill('SIGKILL');
  await closed;
  if (screens.length < MARKERS.length) throw new Error(`The wizard never showed "${MARKERS[screens.length]}".`);
  return screens;
}

export async function drawPicture() {
  const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'segments-tui-picture-')));
  try {
    const dir = path.join(home, 'maps', 'kawakawa');
    fs.mkdirSync(dir, { recursive: true });
    await makeDemo(dir);
    const [base, right, down, divisor, pixelSize, review] = await walk(dir, home);
    const rows = [
      [base, right],
      [down, divisor],
      [pixelSize, review],
    ];
    return screensToSvg(rows, 'The five steps of segments-tui, and its review of the grid');
  } finally {
    fs.rmSync(home, { recursive: true, force: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) fs.writeFileSync(PICTURE_FILE, await drawPicture());
