// The review of a plan that is a list of files: a canvas, the files for QGIS, or an undo.

import type { ReactElement } from 'react';
import type { CanvasChoices } from '../../choices/choices.ts';
import { changes, type PlannedFile } from '../../disk/planned-file.ts';
import type { Notes } from '../../notes/notes.ts';
import { JPEG_MAX_SIDE } from '../../plan/cut/cut-source.ts';
import type { Plan } from '../../plan/plan.ts';
import { actionLabel } from '../../report/summary.ts';
import { canvasLines } from '../../report/table.ts';
import { describeUndo } from '../../report/undo-summary.ts';
import { moveKey } from '../bindings.ts';
import { noteRemarks } from '../notes/note-lines.ts';
import { type Page, type Props, pageOf, type Screen, type State } from '../state.ts';
import { Frame } from '../ui/frame.tsx';
import { type Block, important, withGap } from '../ui/layout.ts';
import { drawList } from '../ui/list.ts';
import { remarksBlock } from '../ui/remarks.ts';
import type { Cell } from '../ui/table.ts';
import { paragraph } from '../ui/text.ts';
import { theme } from '../ui/theme.ts';
import { withBareNumbers } from '../ui/words.ts';
import { closingBlock } from './closing-question.ts';
import { CRS_KEY, detailsKey, IDLE_ENTER, KEEP_KEY, LEAVE_KEYS, replanWith, YES_KEY } from './keys.ts';
import { currentReview } from './review.ts';
import type { ListCursor } from './tick-list.ts';

const NEXT_FORMAT = { jpg: 'png', png: 'tif', tif: 'jpg' } as const;

function withNextFormat(state: State): State {
  const canvas = state.settings.canvas as CanvasChoices;
  const { plan } = currentReview(state);
  const fitsJpeg = plan.kind === 'canvas' && Math.max(plan.canvas.size.width, plan.canvas.size.height) <= JPEG_MAX_SIDE;
  const next = NEXT_FORMAT[canvas.format];
  return replanWith(state, { canvas: { ...canvas, format: next === 'jpg' && !fitsJpeg ? NEXT_FORMAT.jpg : next } });
}

/** What the plan does, in sentences that come before its files. */
function summaryOf(plan: Plan): string[] {
  return plan.kind === 'undo' ? [describeUndo(plan)] : canvasLines(plan).map(withBareNumbers);
}

/** The summary of an undo says all that these notices do. */
function notesOf({ errors, doubts, notices }: Plan): Notes {
  return { errors, doubts, notices: notices.filter(({ kind }) => kind !== 'undoes' && kind !== 'no-record') };
}

/** The files that change come first. */
function filesBlock(state: State, plan: Plan, { cursor }: ListCursor): Block {
  const files = [...plan.files.filter(changes), ...plan.files.filter((file) => !changes(file))];
  const rowAt = (index: number, isCurrent: boolean): Cell[] => {
    const file = files[index] as PlannedFile;
    const paint = changes(file) ? theme.plain : theme.dim;
    return [
      { text: file.name, paint: isCurrent ? theme.current : paint },
      { text: actionLabel(file, plan), paint },
    ];
  };
  const list = { columns: [{ heading: 'File' }, { heading: 'Change' }], count: files.length, cursor, rowAt };
  return {
    rank: 'list',
    hasGap: files.length > 0,
    leastRows: Math.min(files.length + 1, 3),
    draw: (rows) => (files.length > 0 ? drawList(state, list, state.size.width, rows) : []),
  };
}

function View({ state, data }: Props<ListCursor>): ReactElement {
  const { width, height } = state.size;
  const { source, plan } = currentReview(state);
  const [lead = '', ...rest] = summaryOf(plan);
  const summary = [...paragraph(lead, width), ...rest.flatMap((text) => paragraph(text, width, theme.dim))];
  const blocks = [
    withGap(important(summary, paragraph(lead, width))),
    filesBlock(state, plan, data),
    remarksBlock(noteRemarks(state, notesOf(plan)), height),
  ];
  return <Frame state={state} title={source.command.title ?? 'Review'} blocks={blocks} closing={closingBlock(state)} />;
}

const screen: Screen<ListCursor> = {
  about: ['These are the files that will change.'],
  keys: [
    YES_KEY,
    IDLE_ENTER,
    moveKey((state) => currentReview(state).plan.files.length),
    {
      keys: ['f'],
      label: 'f',
      when: ({ settings }) => settings.canvas !== undefined,
      hint: 'format',
      help: 'Switches the canvas between JPEG, PNG and TIFF. The last two are transparent where there is no tile.',
      run: withNextFormat,
    },
    KEEP_KEY,
    CRS_KEY,
    detailsKey(),
    ...LEAVE_KEYS,
  ],
  View,
};

export function filesReviewPage(): Page {
  return pageOf(screen, { cursor: 0 });
}
