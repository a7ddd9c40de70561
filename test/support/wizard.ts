import { EventEmitter } from 'node:events';
import { PassThrough } from 'node:stream';
import { stripVTControlCharacters } from 'node:util';
import { expect, onTestFinished, vi } from 'vitest';
import { parseArguments } from '../../src/cli/parse-arguments.ts';
import { Job } from '../../src/commands/job.ts';
import { firstState } from '../../src/wizard/first-state.ts';
import { Session } from '../../src/wizard/session.tsx';
import { Terminal } from '../../src/wizard/terminal/terminal.ts';
import { hostFor } from './sandbox.ts';

export const [ENTER, ESC, UP, DOWN, RIGHT, LEFT, END, TAB, CLEAR] = [
  '\r',
  '\x1b',
  '\x1b[A',
  '\x1b[B',
  '\x1b[C',
  '\x1b[D',
  '\x1b[F',
  '\t',
  '\x15',
];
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
  const ended = session.run(input).then(
    () => 'quit',
    (error) => error,
  );
  onTestFinished(async () => {
    stop.abort();
    await ended;
    session.close();
  });
  const screen = () => lines.join('\n');
  return {
    ended,
    screen,
    /** Sends the keys in one chunk, then waits for the screen to show `marker`. */
    async press(keys, marker) {
      input.write(keys);
      await new Promise(setImmediate);
      await vi.waitFor(() => expect(screen()).toMatch(marker), {
        interval: 5,
        timeout: Number(process.env.WAIT ?? 30_000),
      });
      return screen();
    },
  };
}
