import { EXIT, exitFor, say, stopOnSignals } from '../cli/exit.ts';
import { Job } from '../commands/job.ts';
import type { Options } from '../commands/options.ts';
import { Interrupted } from '../common/errors.ts';
import { forTerminal } from '../common/plain-characters.ts';
import { printable } from '../common/text.ts';
import { firstState } from './first-state.ts';
import { Session } from './session.tsx';
import { Terminal } from './terminal/terminal.ts';

export async function runWizard(options: Options): Promise<number> {
  const { stdin, stdout, stderr } = process;
  const spell = forTerminal(process.env);
  let session: Session | undefined;
  try {
    const state = firstState(new Job(options), { width: stdout.columns || 80, height: stdout.rows || 24 });
    const opened = new Session(state, new Terminal(stdin, stdout, spell), stopOnSignals());
    session = opened;
    const redraw = (): void => opened.draw();
    process.once('exit', () => opened.close());
    stdout.on('resize', redraw);
    try {
      await opened.run(stdin);
    } finally {
      stdout.off('resize', redraw);
      opened.close();
      for (const line of opened.state.log)
        (line.startsWith('Error') ? stderr : stdout).write(`${spell(printable(line))}\n`);
    }
    if (opened.state.log.length === 0) say(stderr, 'Nothing was written.');
    return opened.state.failed ? EXIT.failed : EXIT.done;
  } catch (error) {
    // Earlier writes of this run stand, so it would be untrue to say that nothing was changed.
    return error instanceof Interrupted && session?.state.log.length ? EXIT.interrupted : exitFor(stderr, error);
  }
}
