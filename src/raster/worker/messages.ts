import type { SearchResult } from '../../folder/known-image.ts';
import type { Strip } from '../../geo/layout.ts';
import type { Window } from '../../geo/window.ts';
import type { FlatRequest } from '../alpha/flat-parts.ts';
import type { Transparency } from '../alpha/transparency.ts';
import type { CanvasJob, CutJob, OverviewJob, RasterFile } from '../jobs.ts';
import type { Search } from '../match/locate.ts';
import type { SameRequest } from '../match/same-picture.ts';
import type { Preview, PreviewRequest } from '../preview.ts';

/** What the worker can be asked to do, and what it answers. */
export interface Jobs {
  cut: { request: { job: CutJob; staged: readonly string[]; scratch: string }; answer: null };
  blanks: { request: { job: CutJob; scratch: string }; answer: string[] };
  transparency: { request: { file: RasterFile; scratch?: string }; answer: Transparency | null };
  canvas: { request: { job: CanvasJob; staged: string; scratch: string }; answer: null };
  paintedArea: { request: { file: RasterFile; scratch?: string }; answer: readonly Window[] | null };
  join: { request: { job: CanvasJob; rows: Strip; staged: string }; answer: boolean };
  flat: { request: FlatRequest; answer: boolean[] };
  overviews: { request: { job: OverviewJob; staged: string }; answer: null };
  same: { request: SameRequest; answer: boolean };
  locate: { request: readonly Search[]; answer: SearchResult[] };
  preview: { request: PreviewRequest; answer: Preview };
}

export type Request = { [K in keyof Jobs]: { kind: K; request: Jobs[K]['request'] } }[keyof Jobs];

export type Reply =
  | { readonly type: 'progress'; readonly fraction: number }
  /** The job succeeded. `bytes` is how much memory the worker holds afterwards. */
  | { readonly type: 'done'; readonly answer: unknown; readonly bytes: number }
  | { readonly type: 'no-sharp'; readonly message: string }
  | { readonly type: 'damaged'; readonly message: string; readonly picture: string }
  | { readonly type: 'failed'; readonly message: string; readonly code?: string; readonly explained: boolean };
