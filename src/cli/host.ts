import type { Options } from '../commands/options.ts';

export interface Output extends NodeJS.EventEmitter {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): boolean;
}

/** What a run takes from its process. Tests give their own. */
export interface Host {
  readonly argv: readonly string[];
  readonly env: NodeJS.ProcessEnv;
  readonly cwd: string;
  readonly stdout: Output;
  readonly stderr: Output;
  /** From now on, Ctrl+C aborts the signal that this returns, in place of ending the process. */
  catchInterrupts(): AbortSignal;
  /** Only where there is a terminal to open it in. */
  readonly wizard?: (options: Options) => Promise<number>;
}
