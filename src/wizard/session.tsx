// Runs the reducer: keys in, one at a time; a frame out after each.

import type { Readable } from 'node:stream';
import { type Instance, render, Text } from 'ink';
import type { ReactElement } from 'react';
import { InputError, Interrupted } from '../common/errors.ts';
import type { Watch } from '../common/progress.ts';
import { progressBar } from '../report/progress-bar.ts';
import { reduce } from './reduce.ts';
import { inKeys } from './remedies.ts';
import { SMALLEST, tooSmall } from './room.ts';
import { follow } from './routes.ts';
import { busyScreen } from './screens/busy.tsx';
import { type Dispatch, type Route, type State, show, type WizardAction } from './state.ts';
import { TaskRunner } from './task-runner.ts';
import { type Key, readKeys, sequenceOf } from './terminal/input-parser.ts';
import type { Terminal } from './terminal/terminal.ts';

function App({ state, dispatch }: { state: State; dispatch: Dispatch }): ReactElement {
  const { page, size } = state;
  if (tooSmall(size))
    return <Text>{`Make the window at least ${SMALLEST.width}×${SMALLEST.height}. Ctrl+C quits.`}</Text>;
  return <page.screen.View state={state} data={page.data} dispatch={dispatch} />;
}

/** An Esc that comes sooner was typed ahead, for the next screen. */
const NOTICED_MS = 400;

export class Session {
  private readonly keys: Key[] = [];
  private wake = (): void => undefined;
  private ink?: Instance;
  private busyLine?: string;
  /** The slow work that a key has led to, which Esc stops. */
  private work?: { stop: AbortController; since: number };
  private crash?: unknown;
  private readonly tasks = new TaskRunner(() => this.wake());
  /** As it was before the last key. */
  private before: State;

  constructor(
    public state: State,
    private readonly terminal: Terminal,
    private readonly stop: AbortController,
  ) {
    this.before = state;
  }

  private readonly dispatch = (action: WizardAction): void => {
    this.before = this.state;
    this.state = reduce(this.state, action);
  };

  /** Synchronous, so the widgets have taken in one key before they are given the next. */
  draw(): void {
    this.state = { ...this.state, size: this.terminal.size };
    const { state, busyLine: line, terminal } = this;
    const app = <App state={line === undefined ? state : show(state, busyScreen, { line })} dispatch={this.dispatch} />;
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

  /** What slow work reports to. Unless it is done `quietly`, a bar takes the screen's place meanwhile. */
  private watcher(quietly: boolean): Watch & { announce(line: string): void } {
    const bar = progressBar();
    const announce = (line: string): void => {
      if (line === this.busyLine || quietly) return;
      this.busyLine = line;
      this.draw();
    };
    this.work = { stop: new AbortController(), since: Date.now() };
    return {
      signal: AbortSignal.any([this.stop.signal, this.work.stop.signal]),
      onProgress: (progress) => announce(bar(progress)),
      announce,
    };
  }

  /** Waits for the background task, and follows wherever its result leads. */
  private async afterTask(watch: Watch): Promise<State> {
    const { route, ...state } = await this.tasks.finish(this.state, watch.onProgress);
    return route && route.to !== 'after-task' ? follow(state, route, watch) : state;
  }

  /** Bad input is shown on the screen that the key was pressed on. */
  private async take(route: Route, quietly = false): Promise<void> {
    const { announce, ...watch } = this.watcher(quietly);
    if (route.to === 'write') announce('Writing');
    if (route.to === 'after-task' && this.state.task) announce('Comparing');
    try {
      this.state =
        route.to === 'after-task' ? route.next(await this.afterTask(watch)) : await follow(this.state, route, watch);
    } catch (error) {
      const wasStopped = error instanceof Interrupted && !this.stop.signal.aborted && this.work?.stop.signal.aborted;
      // Before the first screen there is nowhere to show a problem.
      if (!(error instanceof InputError || wasStopped) || this.before.page.screen === busyScreen) throw error;
      this.state = wasStopped
        ? { ...this.before, problem: 'Stopped. Nothing was changed.' }
        : { ...(quietly ? this.state : this.before), task: undefined, problem: inKeys(error) };
    } finally {
      this.work = undefined;
      this.busyLine = undefined;
    }
  }

  private stopWork(): void {
    this.keys.length = 0;
    this.work?.stop.abort();
    this.tasks.follow(undefined);
  }

  /** Resolves when the user quits, and throws `Interrupted` at Ctrl+C. Keys typed during slow work wait their turn. */
  async run(input: Readable): Promise<void> {
    const { signal } = this.stop;
    signal.addEventListener('abort', () => this.wake());
    input.once('end', () => this.stop.abort());
    readKeys(input, (key) => {
      if (key.name === 'ctrl+c') this.stop.abort();
      const isWaiting = this.busyLine !== undefined && Date.now() - (this.work?.since ?? Infinity) > NOTICED_MS;
      if (key.name === 'escape' && isWaiting) this.stopWork();
      else this.keys.push(key);
      this.wake();
    });
    signal.addEventListener('abort', () => this.tasks.follow(undefined));
    while (!signal.aborted) {
      const { route, widgetKey } = this.state;
      this.state = { ...this.state, route: undefined, widgetKey: undefined };
      if (route?.to === 'quit') return;
      if (widgetKey) this.terminal.toWidget(sequenceOf(widgetKey));
      else if (route) await this.take(route);
      else if (this.tasks.isDone(this.state.task)) await this.take({ to: 'after-task', next: (state) => state }, true);
      else await this.nextKey();
    }
    throw this.crash ?? new Interrupted();
  }

  private async nextKey(): Promise<void> {
    this.draw();
    this.tasks.follow(this.state.task);
    if (this.keys.length === 0) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    const key = this.keys.shift();
    if (key) this.dispatch({ type: 'key', key });
  }

  close(): void {
    this.tasks.follow(undefined);
    this.terminal.close();
    this.ink?.unmount();
  }
}
