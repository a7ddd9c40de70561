// Pictures that are not due: those that were left out on a review, and those that were not found. Most are raw scans.

import type { Settings } from '../../choices/choices.ts';
import { isDefined } from '../../common/collections.ts';
import { listNames } from '../../common/text.ts';
import type { PlannedEntry } from '../../disk/add-to-history.ts';
import { headerOf } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { type Note, ruleOf } from '../../notes/notes.ts';
import { awaitsAnswer, type Part, planOf, type UpdatePlan } from '../plan.ts';
import type { PictureRecord } from '../survey/picture-record.ts';
import type { Draft } from './inclusion.ts';

export function leftOutDraft({ dir }: Folder, { file, state }: Pick<PictureRecord, 'file' | 'state'>): Draft {
  const message =
    state === 'new'
      ? `${file} was left out, and stays so until it changes.`
      : `${file} was left out, so the map still shows its earlier picture.`;
  const note: Note = { kind: 'set-aside', message, files: [file], remedy: { to: 'take-in' } };
  const plan = planOf('images', dir.path, [], [note]);
  return { name: file, exports: { files: [file], state }, action: 'none', idle: 'left-out', what: 'left out', plan };
}

export function isSetAside({ idle }: Pick<Part, 'idle'>): boolean {
  return idle === 'left-out' || idle === 'not-found';
}

/** A single notice that lists all the pictures that are set aside, or no notice if there are none. */
export function setAsideNotice(notices: readonly Note[]): Note[] {
  const quiet = notices.filter((note) => ruleOf(note).quiet);
  const listOfKind = (kind: Note['kind'], label: string): string[] => {
    const files = quiet.filter((note) => note.kind === kind).flatMap((note) => note.files);
    return files.length > 0 ? [`${listNames(files)} (${label})`] : [];
  };
  const lists = [...listOfKind('unrecognised', 'not found on the tiles'), ...listOfKind('set-aside', 'left out')];
  const message = `Set aside: ${lists.join('; ')}.`;
  const files = quiet.flatMap((note) => note.files);
  return quiet.length > 0 ? [{ kind: 'set-aside', message, files, remedy: { to: 'see-set-aside' } }] : [];
}

/** Replaces the notices about set-aside pictures with a single one, if there are several. */
export function withOneSetAsideNotice(notices: readonly Note[]): readonly Note[] {
  const others = notices.filter((note) => !ruleOf(note).quiet);
  return notices.length - others.length > 1 ? [...others, ...setAsideNotice(notices)] : notices;
}

/**
 * Whether to remember a part's pictures as left out. An export that is already on the map, or that waits for an answer,
 * stays due unless the user unticked it.
 */
function isToBeSetAside(part: Part, { ticks }: Settings): boolean {
  const { name, action, included, exports } = part;
  if (included || action === 'none' || (exports?.state !== 'new' && exports?.state !== 'changed')) return false;
  const staysDue = exports.state === 'changed' || exports.renamedFrom !== undefined || awaitsAnswer(part);
  return !staysDue || ticks?.get(name) === false;
}

/** The history entries that record these parts' pictures as left out. A picture that cannot be read gets none. */
export function leftOutEntries({ dir }: Folder, parts: readonly Part[]): PlannedEntry[] {
  const entryFor = (file: string): PlannedEntry | undefined => {
    const header = headerOf(dir, file);
    return (
      header && { did: 'left-out', file, width: header.width, height: header.height, identity: dir.identity(file) }
    );
  };
  return parts
    .flatMap(({ exports }) => exports?.files ?? [])
    .map(entryFor)
    .filter(isDefined);
}

/** A plan that has been reviewed, with history entries added for the pictures that were left out. */
export function withLeftOut(folder: Folder, plan: UpdatePlan, settings: Settings): UpdatePlan {
  const leftOut = plan.parts.filter((part) => isToBeSetAside(part, settings));
  const entries = leftOutEntries(folder, leftOut).map((historyEntry) => ({ historyEntry, files: [] }));
  return { ...plan, remembers: [...(plan.remembers ?? []), ...entries] };
}

/**
 * Whether the command `update` would do exactly what this reviewed plan does, with no flags but `--force` and
 * `--prune`.
 */
export function isRepeatable({ parts }: UpdatePlan, settings: Settings): boolean {
  const { spans, update } = settings;
  if (parts.some(awaitsAnswer) || spans?.size || update?.swapped?.size || update?.answers?.size) return false;
  const forces = parts.some(({ included, plan }) => included && plan.doubts.length > 0);
  const prunes = parts.some(({ included, action }) => included && action === 'remove');
  const matchesDefault = (part: Part): boolean => {
    if (part.idle === 'gone') return !prunes;
    if (part.included) return !part.wasLeftOut;
    return part.action === 'none' || isToBeSetAside(part, settings) || (!forces && part.plan.doubts.length > 0);
  };
  return parts.every(matchesDefault);
}
