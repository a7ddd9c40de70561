// The last screen, after a write that worked or failed.
import { unique } from '../common/collections.ts';
import { attempt, type InputError, orNothing } from '../common/errors.ts';
import { count } from '../common/text.ts';
import { changes, type Plan } from '../plan/plan.ts';
import { outcome } from '../report/summary.ts';
import { noteTexts } from './selection.ts';
import type { Onward, State } from './state.ts';

const FILES_NAMED = 3;

export function finished(state: State, plan: Plan): State {
  const { job, settings } = state;
  const { command, image } = job.options;
  const written = plan.files.filter(changes);
  const undone = plan.command === 'undo';
  const walks = (command === 'write' || command === 'cut') && image === undefined;
  const folder = walks ? orNothing(attempt(() => job.open())) : undefined;
  const waiting = folder?.tiles.filter((tile) => folder.waiting(tile) > 0).length ?? 0;
  const undo: Onward[] = written.length > 0 && !undone ? ['undo'] : [];
  const menu: Onward[] = !folder
    ? ['quit', ...undo]
    : waiting > 0
      ? ['next', 'quit', ...undo]
      : ['quit', 'next', ...undo];

  const leftOut = (state.plan?.tiles.length ?? 0) - plan.tiles.length;
  const remarks = [
    ...(leftOut > 0 ? [`${count(leftOut, 'tile')} left out.`] : []),
    ...noteTexts('Error', plan.errors, true),
    ...noteTexts(
      'Notice',
      plan.notices.filter(({ code }) => ['edited', 'backup-damaged', 'left-out'].includes(code)),
      false,
    ),
  ];
  const flags = [...(plan.doubts.length > 0 ? ['--force'] : []), '--yes'];
  const lead = plan.command === 'batch' ? 'To do the same for every tile:' : 'To repeat it:';
  const repeat = undone ? [] : [lead, job.command(plan, settings, flags)];
  const names = [...written.filter(({ kind }) => kind === 'world' || kind === 'vrt'), ...written].slice(
    0,
    Math.min(FILES_NAMED, written.length),
  );
  const listed = unique(names).map(({ name }) => `  ${name}`);
  const more = written.length > listed.length ? [`  and ${count(written.length - listed.length, 'more file')}`] : [];
  const headline = outcome(plan, true);
  return {
    ...state,
    folder: folder ?? state.folder,
    failed: plan.errors.length > 0,
    log: [...state.log, headline, ...remarks, ...repeat],
    screen: {
      name: 'done',
      headline,
      failed: false,
      details: [...listed, ...more, '', ...repeat, '', ...remarks],
      menu,
      waiting,
    },
  };
}

export function failed(state: State, error: InputError): State {
  const walks = ['write', 'cut'].includes(state.job.options.command);
  const menu: Onward[] = walks ? ['retry', 'next', 'quit'] : ['retry', 'quit'];
  const screen = { name: 'done', headline: error.message, failed: true, details: [], menu, waiting: 0 } as const;
  return { ...state, screen, failed: true, log: [...state.log, `Error: ${error.message}`] };
}
