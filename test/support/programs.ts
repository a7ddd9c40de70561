// Runs a program to its end, through launcher.py where that can be kept running.
import { spawnSync } from 'node:child_process';
import { anyPython } from './installed.ts';
import { HAS_PIPES, startHelper } from './python-helper.ts';

let launcher: { ask? } | undefined;

function launch(words, { cwd = process.cwd(), env: added = {}, input = '' } = {}) {
  const env = { ...process.env, ...added };
  launcher ??= { ask: HAS_PIPES && anyPython() ? startHelper(anyPython(), 'launcher.py') : undefined };
  const { error, status, signal, stdout, stderr } =
    launcher.ask?.({ words, cwd, env, input: Buffer.from(input).toString('base64') }) ??
    spawnSync(words[0], words.slice(1), { cwd, env, input, maxBuffer: 1e9 });
  if (error) throw new Error(`${words[0]} did not run: ${error}`);
  // From spawnSync they are bytes already, and are only copied.
  return { status, signal, stdout: Buffer.from(stdout, 'base64'), stderr: Buffer.from(stderr, 'base64') };
}

/** How it ended, and the text that it printed. `env` is added to this process's own. */
export function runProgram(words, options?) {
  const { stdout, stderr, ...ending } = launch(words, options);
  return { ...ending, stdout: String(stdout), stderr: String(stderr) };
}

/** The bytes that it printed. It has to succeed. */
export function outputOf(words, options?) {
  const { status, signal, stdout, stderr } = launch(words, options);
  if (status !== 0) throw new Error(`${words.join(' ')} ended with ${status ?? signal}: ${stderr}`);
  return stdout;
}
