// Talks to a Python script in lines of JSON, so that a test can call it without waiting on a promise.
// The script reads requests from the file that is its first argument, and writes replies to the second.
import { execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onPath } from './installed.ts';

/** Git for Windows has a `mkfifo`, but only its own programs can use what that makes. */
export const HAS_PIPES = process.platform !== 'win32' && Boolean(onPath('mkfifo'));

function withTwoFiles(use) {
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), 'segments-helper-'));
  try {
    return use(path.join(dir, 'requests'), path.join(dir, 'replies'));
  } finally {
    fs.rmSync(dir, { recursive: true });
  }
}

function keptRunning(python, script) {
  const [requests, replies] = withTwoFiles((...pipes) => {
    execFileSync('mkfifo', pipes);
    spawn(python, [script, ...pipes], { stdio: 'ignore' }).unref();
    return [fs.openSync(pipes[0], 'w'), fs.openSync(pipes[1], 'r')];
  });
  const chunk = Buffer.alloc(1 << 16);
  return (line) => {
    fs.writeFileSync(requests, line);
    const parts = [''];
    while (!parts.at(-1).endsWith('\n')) {
      const got = fs.readSync(replies, chunk);
      if (got === 0) throw new Error(`${script} has stopped`);
      parts.push(chunk.toString('latin1', 0, got));
    }
    return parts.join('');
  };
}

const startedEachTime = (python, script) => (line) =>
  withTwoFiles((requests, replies) => {
    fs.writeFileSync(requests, line);
    execFileSync(python, [script, requests, replies], { stdio: 'pipe' });
    return fs.readFileSync(replies, 'latin1');
  });

/** Gives what sends the script a request and returns its reply. The script stays up where there are named pipes. */
export function startHelper(python, name) {
  const send = (HAS_PIPES ? keptRunning : startedEachTime)(python, path.join(import.meta.dirname, name));
  return (request) => JSON.parse(send(`${JSON.stringify(request)}\n`));
}
