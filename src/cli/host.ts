import type { Options } from '../commands/options.ts';

export interface Output extends NodeJS.EventEmitter {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): boolean;
}

/** Everything that a run needs from its process. Tests supply a fake one. */
export interface Host {
  readonly argv: readonly string[];
  readonly env: NodeJS.ProcessEnv;
  readonly cwd: string;
  readonly stdout: Output;
  readonly stderr: Output;
  /** After this call, Ctrl+C aborts the returned signal instead of ending the process. */
  catchInterrupts(): AbortSignal;
  /** Runs the wizard and returns its exit code. It is undefined if there is no terminal. */
  readonly wizard?: (options: Options) => Promise<number>;
}
