// The wizard's main loop. It gives the reducer one key at a time, follows where the key leads, and draws the result.

import type { Readable } from 'node:stream';
import { type Instance, render } from 'ink';
import type { ReactElement } from 'react';
import { InputError, Interrupted } from '../common/errors.ts';
import type { Watch } from '../common/progress.ts';
import { progressBar } from '../report/progress-bar.ts';
import { isTypedIntoField, reduce } from './reduce.ts';
import { wizardMessage } from './remedies.ts';
import { follow } from './routes.ts';
import { busyScreen } from './screens/busy.tsx';
import { isTooSmall, TooSmall } from './screens/too-small.tsx';
import { type Dispatch, type Route, type State, show, type WizardAction } from './state.ts';
import { TaskRunner } from './task-runner.ts';
import { type Key, readKeys, sequenceOf } from './terminal/input-parser.ts';
import type { Terminal } from './terminal/terminal.ts';
import { DispatchContext } from './ui/widgets.tsx';

export function App({ state, dispatch }: { state: State; dispatch: Dispatch }): ReactElement {
  const { page, size } = state;
  if (isTooSmall(size)) return <TooSmall />;
  return (
    <DispatchContext.Provider value={dispatch}>
      <page.screen.View state={state} data={page.data} />
    </DispatchContext.Provider>
  );
}

/** Esc stops slow work only after this many milliseconds. One that comes sooner was typed ahead, for the next screen. */
const REACTION_TIME = 400;

export class Session {
  /** Keys that have been typed and not yet handled. */
  private readonly keys: Key[] = [];
  /** Ends the main loop's wait for a key. */
  private wake = (): void => undefined;
  private ink?: Instance;
  /** The progress message that is shown in place of the open screen during slow work. */
  private busyLine?: string;
  /** The slow work that a key has led to, which Esc stops. */
  private work?: { stop: AbortController; startTime: number };
  private renderError?: unknown;
  private readonly tasks = new TaskRunner(() => this.wake());
  private stateBeforeKey: State;
  private isWaitingForKey = false;

  constructor(
    public state: State,
    private readonly terminal: Terminal,
    private readonly stop: AbortController,
  ) {
    this.stateBeforeKey = state;
  }

  private readonly dispatch = (action: WizardAction): void => {
    this.stateBeforeKey = this.state;
    this.state = reduce(this.state, action);
  };

  /** Whether the screen will stay as it is until the next key. */
  get isIdle(): boolean {
    return this.isWaitingForKey && this.keys.length === 0 && !this.state.task;
  }

  /** Drawing is synchronous, so a widget has handled one key before it is given the next. */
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
      this.renderError = error;
      this.stop.abort();
    });
  }

  private showBusy(line: string): void {
    if (line === this.busyLine) return;
    this.busyLine = line;
    this.draw();
  }

  /** Waits for the background task, and follows wherever its result leads. */
  private async finishTask(watch: Watch): Promise<State> {
    const { route, ...state } = await this.tasks.finish(this.state, watch.onProgress);
    return route && route.to !== 'after-task' ? follow(state, route, watch) : state;
  }

  /** Follows a key's route, with a progress bar if it is slow. Bad input is shown on the screen that had the key. */
  private async followRoute(route: Route): Promise<void> {
    const bar = progressBar();
    const work = { stop: new AbortController(), startTime: Date.now() };
    const watch: Watch = {
      signal: AbortSignal.any([this.stop.signal, work.stop.signal]),
      onProgress: (progress) => this.showBusy(bar(progress)),
    };
    this.work = work;
    if (route.to === 'write') this.showBusy('Writing');
    if (route.to === 'after-task' && this.state.task) this.showBusy('Comparing');
    try {
      if (route.to === 'after-task') this.state = route.next(await this.finishTask(watch));
      else this.state = await follow(this.state, route, watch);
    } catch (error) {
      const wasStoppedByEsc = error instanceof Interrupted && work.stop.signal.aborted && !this.stop.signal.aborted;
      // Before the first screen has opened, there is nowhere to show a problem.
      if (this.stateBeforeKey.page.screen.isTransient) throw error;
      if (wasStoppedByEsc) this.state = { ...this.stateBeforeKey, remark: 'Stopped. Nothing was changed.' };
      else if (error instanceof InputError) this.showProblem(this.stateBeforeKey, error);
      else throw error;
    } finally {
      this.work = undefined;
      this.busyLine = undefined;
    }
  }

  /** Takes in the result of a background task that has ended by itself. The open screen stays in view meanwhile. */
  private async takeTaskResult(): Promise<void> {
    try {
      this.state = await this.finishTask({ signal: this.stop.signal });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.showProblem(this.state, error);
    }
  }

  private showProblem(state: State, error: InputError): void {
    this.state = { ...state, task: undefined, problem: wizardMessage(error) };
  }

  /** Handles the keys that work at any time, and queues the rest. */
  private receive(key: Key): void {
    const hasSeenBusyScreen = this.busyLine && this.work && Date.now() - this.work.startTime > REACTION_TIME;
    if (key.name === 'ctrl+c') this.stop.abort();
    else if (key.name === 'ctrl+z') this.terminal.suspend();
    else if (key.name === 'escape' && hasSeenBusyScreen) this.stopWork();
    else this.keys.push(key);
    this.wake();
  }

  private stopWork(): void {
    this.keys.length = 0;
    this.work?.stop.abort();
    this.tasks.keepRunning(undefined);
  }

  /** Resolves when the user quits, and throws `Interrupted` at Ctrl+C. Keys typed during slow work wait their turn. */
  async run(input: Readable): Promise<void> {
    const { signal } = this.stop;
    signal.addEventListener('abort', () => {
      this.tasks.keepRunning(undefined);
      this.wake();
    });
    input.once('end', () => this.stop.abort());
    readKeys(input, (key) => this.receive(key));
    while (!signal.aborted) {
      const { route, widgetKey } = this.state;
      this.state = { ...this.state, route: undefined, widgetKey: undefined };
      if (route?.to === 'quit') return;
      if (widgetKey) await this.sendToWidget(widgetKey);
      else if (route) await this.followRoute(route);
      else if (this.tasks.isDone(this.state.task)) await this.takeTaskResult();
      else await this.handleNextKey();
    }
    throw this.renderError ?? new Interrupted();
  }

  private async handleNextKey(): Promise<void> {
    this.draw();
    this.tasks.keepRunning(this.state.task);
    if (this.keys.length === 0) {
      this.isWaitingForKey = true;
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
      this.isWaitingForKey = false;
    }
    const key = this.takeKey();
    if (key) this.dispatch({ type: 'key', key });
  }

  /** The next key. Characters that are waiting to go into a text field, as after a paste, are taken all at once. */
  private takeKey(): Key | undefined {
    const firstOther = this.keys.findIndex((key) => !isTypedIntoField(this.state, key));
    const characters = this.keys.splice(0, firstOther < 0 ? this.keys.length : firstOther);
    if (characters.length === 0) return this.keys.shift();
    return { name: 'text', text: characters.map(({ text }) => text).join('') };
  }

  private async sendToWidget(key: Key): Promise<void> {
    this.terminal.sendToWidget(sequenceOf(key));
    // React must get a turn to run the widget's effects. Otherwise it takes a burst of keys for an endless loop.
    await new Promise(setImmediate);
  }

  close(): void {
    this.tasks.keepRunning(undefined);
    this.terminal.close();
    this.ink?.unmount();
  }
}
