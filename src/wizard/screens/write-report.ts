// What the wizard says about a write once it is done.

import type { WritingCommand } from '../../commands/command.ts';
import { unique } from '../../common/collections.ts';
import { count, listNames } from '../../common/text.ts';
import { changes } from '../../disk/planned-file.ts';
import { type Note, ruleOf } from '../../notes/notes.ts';
import { type Plan, partsOf } from '../../plan/plan.ts';
import { isRepeatable, setAsideNotice } from '../../plan/update/set-aside.ts';
import { layerChanges } from '../../report/layer-changes.ts';
import { qgisSteps } from '../../report/qgis-step.ts';
import { outcome } from '../../report/summary.ts';
import { noteTexts } from '../notes/note-lines.ts';
import { currentReview } from '../review/review.ts';
import type { Review, State } from '../state.ts';

export interface WriteReport {
  readonly headline: string;
  /** The first few layers or files that were written. */
  readonly written: readonly string[];
  readonly errors: readonly string[];
  /** What was left out, what to do in QGIS, and the notices that still matter. */
  readonly remarks: readonly string[];
  readonly repeat?: { readonly lead: string; readonly commandLine: string };
}

const MOST_NAMES = 3;

function firstNames(names: readonly string[], total: number, noun: string): string[] {
  const named = names.slice(0, MOST_NAMES);
  return total > named.length ? [...named, `and ${count(total - named.length, `more ${noun}`)}`] : named;
}

/** The layers that were written. If there are none, the files, starting with those that the user came for. */
function namesWritten(plan: Plan): string[] {
  const { added, reshaped, repainted } = layerChanges(plan);
  const layers = [...added, ...reshaped, ...repainted].map(({ name }) => name);
  if (layers.length > 0) return firstNames(layers, layers.length, 'layer');
  const written = plan.files.filter(changes);
  const main = written.filter(({ kind }) => kind === 'vrt' || (kind === 'world' && plan.kind !== 'update'));
  const ordered = plan.kind === 'canvas' ? written : unique([...main, ...written]);
  return firstNames(
    ordered.map(({ name }) => name),
    written.length,
    'file',
  );
}

function leftOutRemarks({ plan, chosen }: Review): string[] {
  if (plan.kind === 'update') {
    const leftOut = plan.parts.filter(({ action, included }) => !included && action !== 'none');
    return leftOut.length > 0 ? [`${listNames(leftOut.map(({ name }) => name))} left out.`] : [];
  }
  const leftOut = plan.tiles.length - chosen.tiles.length;
  return leftOut > 0 ? [`${count(leftOut, plan.kind === 'images' ? 'picture' : 'tile')} left out.`] : [];
}

/** The notices that still matter after the write. Those about a row that was left out do not. */
function lastingNotices(plan: Plan): Note[] {
  const leftOut = partsOf(plan).filter(({ action, included }) => !included && action !== 'none');
  const unwritten = new Set(leftOut.flatMap((part) => part.plan.notices));
  return [
    ...plan.notices.filter((note) => ruleOf(note).lasting && !unwritten.has(note)),
    ...setAsideNotice(plan.notices),
  ];
}

/** Undefined if nothing changed, or if the command line cannot express all that was chosen on the review. */
function repeatOf(state: State, command: WritingCommand): WriteReport['repeat'] {
  const { plan, chosen } = currentReview(state);
  const isForAllTiles = chosen.kind === 'tiles' && !chosen.choices;
  const isExact =
    plan.kind === 'update'
      ? isRepeatable(plan, state.settings)
      : isForAllTiles || plan.kind === 'images' || plan.tiles.length === chosen.tiles.length;
  if (chosen.kind === 'undo' || !isExact || !chosen.files.some(changes)) return undefined;
  const flags = chosen.doubts.length > 0 ? ['--force', '--yes'] : ['--yes'];
  return {
    lead: isForAllTiles ? 'To do the same for every tile:' : 'To repeat it:',
    commandLine: state.job.commandLine(command, chosen, state.settings, flags),
  };
}

/** `command` is the one that would repeat the write, and `written` is the plan as it was carried out. */
export function reportOnWrite(state: State, command: WritingCommand, written: Plan): WriteReport {
  return {
    headline: outcome(written, true),
    written: namesWritten(written),
    errors: noteTexts(written.errors, true),
    remarks: [
      ...leftOutRemarks(currentReview(state)),
      ...qgisSteps(written),
      ...noteTexts(lastingNotices(written), false),
    ],
    repeat: repeatOf(state, command),
  };
}

/** The report as it is printed when the wizard closes. */
export function logLines({ headline, errors, remarks, repeat }: WriteReport): string[] {
  const repeatLines = repeat ? [repeat.lead, repeat.commandLine] : [];
  return [headline, ...errors.map((text) => `Error: ${text}`), ...remarks, ...repeatLines];
}
