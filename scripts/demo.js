// Opens the wizard on a temporary copy of the demo folder. Arguments are passed on.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const copy = fs.mkdtempSync(path.join(os.tmpdir(), 'segments-tui-demo-'));
fs.cpSync(path.join(root, 'fixtures', 'demo'), copy, { recursive: true });
const command = [path.join(root, 'dist', 'segments-tui.cjs'), ...process.argv.slice(2)];
const { status } = spawnSync(process.execPath, command, { cwd: copy, stdio: 'inherit' });
console.error(`The demo folder is ${copy}`);
process.exitCode = status ?? 1;
