// Runs the reducer: keys in, one at a time; a frame out after each.
import type { Readable } from 'node:stream';
import { type Instance, render } from 'ink';
import { InputError, Interrupted } from '../common/errors.ts';
import { progressBar } from '../report/progress.ts';
import { App } from './app.tsx';
import { runEffect } from './effects.ts';
import { type Key, readKeys, sequenceOf } from './keys.ts';
import { reduce } from './reduce.ts';
import type { Action, State, Work } from './state.ts';
import type { Terminal } from './terminal.ts';

export class Session {
  private readonly keys: Key[] = [];
  private wake = (): void => undefined;
  private ink?: Instance;
  private busyLine?: string;
  private crash?: unknown;

  constructor(
    public state: State,
    private readonly terminal: Terminal,
    private readonly stop: AbortController,
  ) {}

  private readonly dispatch = (action: Action): void => {
    this.state = reduce(this.state, action);
  };

  /** Synchronous, so the widgets have taken in one key before they are given the next. */
  draw(): void {
    this.state = { ...this.state, size: this.terminal.size };
    const { state, busyLine: line, terminal } = this;
    const app = (
      <App state={line === undefined ? state : { ...state, screen: { name: 'busy', line } }} dispatch={this.dispatch} />
    );
    if (this.ink) {
      this.ink.rerender(app);
      return;
    }
    // `debug` makes Ink hand over whole frames at once, and leave the cursor alone.
    this.ink = render(app, {
      stdin: terminal.stdin,
      stdout: terminal.stdout,
      debug: true,
      exitOnCtrlC: false,
      patchConsole: false,
    });
    this.ink.waitUntilExit().catch((error) => {
      this.crash = error;
      this.stop.abort();
    });
  }

  private async carryOut(type: Work): Promise<void> {
    const bar = progressBar();
    const show = (line: string): void => {
      if (line === this.busyLine) return;
      this.busyLine = line;
      this.draw();
    };
    show(type === 'write' ? 'Writing' : 'Reading');
    try {
      this.state = await runEffect(this.state, type, {
        signal: this.stop.signal,
        onProgress: (progress) => show(bar(progress)),
      });
    } catch (error) {
      if (!(error instanceof InputError) || this.state.screen.name === 'busy') throw error;
      this.state = { ...this.state, problem: error.message };
    } finally {
      this.busyLine = undefined;
    }
  }

  /** Resolves when the user quits, and throws `Interrupted` at Ctrl+C. Keys typed during slow work wait their turn. */
  async run(input: Readable): Promise<void> {
    const { signal } = this.stop;
    signal.addEventListener('abort', () => this.wake());
    input.once('end', () => this.stop.abort());
    readKeys(input, (key) => {
      if (key.name === 'ctrl+c') this.stop.abort();
      this.keys.push(key);
      this.wake();
    });
    while (!signal.aborted) {
      const { effect } = this.state;
      this.state = { ...this.state, effect: undefined };
      if (effect?.type === 'quit') return;
      if (effect?.type === 'widget') this.terminal.toWidget(sequenceOf(effect.key));
      else if (effect) await this.carryOut(effect.type);
      else await this.nextKey();
    }
    throw this.crash ?? new Interrupted();
  }

  private async nextKey(): Promise<void> {
    this.draw();
    if (this.keys.length === 0) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    const key = this.keys.shift();
    if (key) this.dispatch({ type: 'key', key });
  }

  close(): void {
    this.terminal.close();
    this.ink?.unmount();
  }
}
