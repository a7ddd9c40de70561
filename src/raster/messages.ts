import type { CutJob } from '../plan/cut-job.ts';

export interface Request {
  readonly job: CutJob;
  readonly staged: readonly string[];
  readonly scratch: string;
}

export type Reply =
  | { readonly type: 'progress'; readonly fraction: number }
  | { readonly type: 'done' }
  | { readonly type: 'failed'; readonly message: string; readonly code?: string };
