// Talks to a Python script through a pair of named pipes, so that a test can call it without waiting on a promise.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** Debian's own Python, which has its GDAL and QGIS. */
export const PYTHON = '/usr/bin/python3';

/** Gives what sends the script one line of JSON and reads one back; nothing where Python lacks the module `needed`. */
export function startHelper(script, needed) {
  if (spawnSync(PYTHON, ['-c', `import ${needed}`]).status !== 0) return undefined;
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), 'segments-helper-'));
  const pipes = ['requests', 'replies'].map((name) => path.join(dir, name));
  execFileSync('mkfifo', pipes);
  spawn(PYTHON, [path.join(import.meta.dirname, script), ...pipes], { stdio: 'ignore' }).unref();
  const [requests, replies] = [fs.openSync(pipes[0], 'w'), fs.openSync(pipes[1], 'r')];
  fs.rmSync(dir, { recursive: true });
  const chunk = Buffer.alloc(1 << 16);
  return (request) => {
    fs.writeFileSync(requests, `${JSON.stringify(request)}\n`);
    const parts = [''];
    while (!parts.at(-1).endsWith('\n')) {
      const got = fs.readSync(replies, chunk);
      if (got === 0) throw new Error(`${script} has stopped`);
      parts.push(chunk.toString('latin1', 0, got));
    }
    return JSON.parse(parts.join(''));
  };
}
