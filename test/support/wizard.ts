import { EventEmitter } from 'node:events';
import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import { expect, onTestFinished, vi } from 'vitest';
import { parseArguments } from '../../src/cli/parse-arguments.ts';
import { Job } from '../../src/commands/job.ts';
import { firstState } from '../../src/wizard/first-state.ts';
import { Session } from '../../src/wizard/session.tsx';
import { menuOf } from '../../src/wizard/state.ts';
import { ESCAPE_MS } from '../../src/wizard/terminal/input-parser.ts';
import { Terminal } from '../../src/wizard/terminal/terminal.ts';
import { hostFor } from './sandbox.ts';

export const ENTER = '\r';
export const ESC = '\x1b';
export const TAB = '\t';
export const UP = '\x1b[A';
export const DOWN = '\x1b[B';
export const RIGHT = '\x1b[C';
export const LEFT = '\x1b[D';
export const HOME = '\x1b[H';
export const END = '\x1b[F';
/** Ctrl+U. */
export const CLEAR = '\x15';
export const WALK = ENTER.repeat(5);

/** The real wizard in this process, on a pretend terminal. */
export async function wizard(box, args = '', [columns, rows] = [80, 24]) {
  const lines = [];
  const input = Object.assign(new PassThrough(), { setRawMode() {} });
  const output = Object.assign(new EventEmitter(), {
    columns,
    rows,
    write(text) {
      for (const part of text.split(new RegExp(`${ESC}\\[(?=\\d+;1H)`)).slice(1)) {
        lines[Number.parseInt(part, 10) - 1] = stripVTControlCharacters(part.replace(/^\d+;1H/, ''));
      }
    },
  });
  const job = new Job(parseArguments(hostFor(box, args)).options);
  const stop = new AbortController();
  const terminal = new Terminal(input, output);
  const session = new Session(firstState(job, terminal.size), terminal, stop);
  let hasEnded = false;
  const ended = session
    .run(input)
    .then(
      () => 'quit',
      (error) => error,
    )
    .finally(() => {
      hasEnded = true;
    });
  onTestFinished(async () => {
    stop.abort();
    await ended;
    session.close();
  });
  const screen = () =>
    lines
      .map((line) => line.trimEnd())
      .join('\n')
      .trimEnd();
  const waitFor = (check) => vi.waitFor(check, { interval: 2, timeout: 60_000 });

  /** Sends the keys in one chunk, and waits until the wizard has done all that they lead to. Gives the screen. */
  async function press(keys, expected?) {
    input.write(keys);
    await new Promise(setImmediate);
    // An Esc at the end of a chunk is held back for a moment, in case it starts a longer sequence.
    if (keys.endsWith(ESC)) await sleep(ESCAPE_MS + 5);
    await waitFor(() => expect(session.isIdle || hasEnded).toBe(true));
    if (hasEnded && (await ended) !== 'quit') throw await ended;
    if (expected) expect(screen()).toMatch(expected);
    return screen();
  }

  /** For slow work: sends the keys, and waits only until the screen shows `expected`. */
  async function pressUntil(keys, expected) {
    input.write(keys);
    await waitFor(() => expect(screen()).toMatch(expected));
  }

  /** Moves the cursor of a menu to the item that starts with `label`, and presses Enter. */
  async function choose(label, expected?) {
    const index = menuOf(session.state).findIndex((item) => item.label.startsWith(label));
    expect(index, `${label} is not on this menu:\n${screen()}`).toBeGreaterThanOrEqual(0);
    return press(HOME + DOWN.repeat(index) + ENTER, expected);
  }

  await press('');
  return { ended, screen, press, pressUntil, choose };
}
