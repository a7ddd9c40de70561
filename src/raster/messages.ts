import type { Looked } from '../folder/known-image.ts';
import type { CutJob, OverviewJob } from './jobs.ts';
import type { Search } from './match/locate.ts';
import type { Preview, PreviewRequest } from './preview.ts';

/** What the worker can be asked to do, and what it answers. */
export interface Jobs {
  cut: { request: { job: CutJob; staged: readonly string[]; scratch: string }; answer: null };
  blanks: { request: { job: CutJob; scratch: string }; answer: string[] };
  overviews: { request: { job: OverviewJob; staged: string }; answer: null };
  locate: { request: readonly Search[]; answer: Looked[] };
  preview: { request: PreviewRequest; answer: Preview };
}

export type Request = { [K in keyof Jobs]: { kind: K; request: Jobs[K]['request'] } }[keyof Jobs];

export type Reply =
  | { readonly type: 'progress'; readonly fraction: number }
  | { readonly type: 'done'; readonly answer: unknown }
  | { readonly type: 'no-sharp'; readonly message: string }
  | { readonly type: 'failed'; readonly message: string; readonly code?: string; readonly explained: boolean };
