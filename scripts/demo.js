// Opens the wizard on a new demo folder. Arguments are passed on.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { makeDemo } from './demo-folder.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const dir = fs.mkdtempSync(path.join(os.tmpdir(), 'segments-tui-demo-'));
await makeDemo(dir);
const program = path.join(root, 'dist', 'segments-tui.cjs');
const command = [program, ...process.argv.slice(2)];
const { status } = spawnSync(process.execPath, command, { cwd: dir, stdio: 'inherit' });
console.error(`The demo folder is ${dir}. To go on in it: npm start -- -C ${JSON.stringify(dir)}`);
process.exitCode = status ?? 1;
