// The question that ends every review, with the keys that answer it.

import { count } from '../../common/text.ts';
import { type Action, changes, type FileKind, type PlannedFile } from '../../disk/planned-file.ts';
import type { Part, Plan, UpdatePlan } from '../../plan/plan.ts';
import { countFiles, joinWithAnd } from '../../report/file-counts.ts';
import type { State } from '../state.ts';
import { questionLines } from '../ui/blocks.ts';
import { drawHints } from '../ui/hints.ts';
import { type Block, essential, withGap } from '../ui/layout.ts';
import { lineWidth, spaces } from '../ui/text.ts';
import { capitalised } from '../ui/words.ts';
import { currentReview } from './review.ts';

function filesWith({ files }: Plan, ...actions: Action[]): PlannedFile[] {
  return files.filter(({ action }) => actions.includes(action));
}

/** For example `14 world files, and the CRS for each`. Files that do not come in such sets are just counted by kind. */
function describeFiles(files: readonly PlannedFile[]): string {
  const countOf = (kind: FileKind): number => files.filter((file) => file.kind === kind).length;
  const [worlds, images] = [countOf('world'), countOf('image')];
  const isOneForEach = (kind: FileKind): boolean => countOf(kind) === 0 || countOf(kind) === worlds;
  const sidecarKinds = ['aux', 'prj', 'metadata'] as const;
  const sidecars = sidecarKinds.reduce((sum, kind) => sum + countOf(kind), 0);
  const isInSets = worlds + images + sidecars === files.length && sidecarKinds.every(isOneForEach);
  if (worlds === 0 || countOf('aux') === 0 || !isInSets) return countFiles(files);
  const main = countFiles(files.filter(({ kind }) => kind === 'world' || kind === 'image'));
  return `${main}, and ${worlds === 1 ? 'its CRS' : 'the CRS for each'}`;
}

function questionOnFiles(plan: Plan): string {
  const written = filesWith(plan, 'create', 'replace', 'update');
  const replaced = filesWith(plan, 'replace').length;
  const removed = filesWith(plan, 'remove').length;
  const removal = `remove ${count(removed, 'outdated file')}`;
  if (written.length === 0) return `${capitalised(removal)}?`;
  const writing =
    replaced > 0 ? `${countFiles(written)}, replacing ${count(replaced, 'file')}` : describeFiles(written);
  return removed > 0 ? `Write ${writing}, and ${removal}?` : `Write ${writing}?`;
}

/** Undefined if no part of the update is ticked. */
function questionOnUpdate({ parts }: UpdatePlan): string | undefined {
  const countOf = (isWanted: (part: Part) => boolean): number =>
    parts.filter((part) => part.included && isWanted(part)).length;
  const goesOnMap = ({ action }: Part): boolean => action === 'place' || action === 'cut';
  const exports = countOf((part) => goesOnMap(part) && !part.exports?.renamedFrom);
  const renamed = countOf((part) => goesOnMap(part) && Boolean(part.exports?.renamedFrom));
  const removed = countOf(({ action }) => action === 'remove');
  const clauses: string[] = [];
  if (exports > 0) clauses.push(`put ${count(exports, 'export')} on the map`);
  if (countOf(({ action }) => action === 'segments') > 0) clauses.push('place the waiting segments');
  if (renamed > 0) clauses.push(`rename ${count(renamed, 'layer')}`);
  if (removed > 0) clauses.push(`remove ${count(removed, 'layer')}`);
  if (clauses.length === 0 && countOf(({ action }) => action === 'qgis') > 0) clauses.push('update the files for QGIS');
  return clauses.length > 0 ? `${capitalised(joinWithAnd(clauses))}?` : undefined;
}

/** What `y` would do, as a question. `plan` is the part of the review that is ticked. */
export function closingQuestion(plan: Plan): string {
  if (plan.kind === 'update') return questionOnUpdate(plan) ?? 'There is nothing to write. Finish?';
  if (!plan.files.some(changes)) return `There is nothing to ${plan.kind === 'undo' ? 'undo' : 'write'}. Finish?`;
  if (plan.kind === 'undo') return 'Undo this write?';
  if (plan.kind === 'canvas') return `Make the canvas ${plan.canvas.name}?`;
  return questionOnFiles(plan);
}

/** The keys follow the question on its last line, or on a line of their own if they do not fit there. */
export function closingBlock(state: State): Block {
  const { chosen, source } = currentReview(state);
  const question = questionLines(state, closingQuestion(chosen));
  const keys = drawHints([
    { key: 'y', action: 'yes', role: 'answer' },
    { key: 'Esc', action: source.back ? 'back' : 'quit' },
  ]);
  const withKeys = [...(question.at(-1) ?? []), spaces(1), ...keys];
  const fits = lineWidth(withKeys) <= state.size.width;
  return withGap(essential(fits ? question.with(-1, withKeys) : [...question, keys]));
}
