import type { Watch } from '../common/progress.ts';
import type { State, Task } from './state.ts';

/** Keeps the state's task running in the background. */
export class TaskRunner {
  private current?: { task: Task; stop: AbortController; result: Promise<unknown>; done: boolean };
  /** Called with the task's progress, while something is waiting for it. */
  private onProgress?: Watch['onProgress'];

  constructor(private readonly onDone: () => void) {}

  /** Starts `task` unless it is running already, and stops any other. */
  keepRunning(task: Task | undefined): void {
    if (task === this.current?.task) return;
    this.current?.stop.abort();
    this.current = undefined;
    if (!task) return;
    const stop = new AbortController();
    const watch: Watch = { signal: stop.signal, onProgress: (progress) => this.onProgress?.(progress) };
    // The task starts only once the screen has been painted.
    const result = new Promise(setImmediate).then(() => task.run(watch));
    const run = { task, stop, result, done: false };
    this.current = run;
    const settle = (): void => {
      run.done = true;
      this.onDone();
    };
    result.then(settle, settle);
  }

  isDone(task: Task | undefined): boolean {
    return task !== undefined && task === this.current?.task && this.current.done;
  }

  /** Waits for the state's task, and returns the state that its `finish` gives. */
  async finish(state: State, onProgress?: Watch['onProgress']): Promise<State> {
    const { task } = state;
    this.keepRunning(task);
    this.onProgress = onProgress;
    try {
      await this.current?.result;
    } finally {
      this.onProgress = undefined;
    }
    const next = { ...state, task: undefined };
    return task?.finish?.(next) ?? next;
  }
}
