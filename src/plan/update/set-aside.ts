// Pictures that are not due: those that were left out on a review, and those that were not found. Most are raw scans.

import { count, some } from '../../common/text.ts';
import type { PlannedDeed } from '../../disk/memorise.ts';
import { headerOf } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { type Note, ruleOf } from '../../notes/notes.ts';
import type { ExportStatus } from '../exports/export-states.ts';
import { type Part, type Plan, planOf } from '../plan.ts';
import type { Draft } from './one-export.ts';

export function leftOutDraft({ dir }: Folder, { file, state }: ExportStatus): Draft {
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

/** The same notices, with one line for all the pictures that are set aside. */
export function withOneQuietLine(notices: readonly Note[]): Note[] {
  const quiet = notices.filter((note) => ruleOf(note).quiet);
  const [first, second] = quiet;
  if (!first || !second) return [...notices];
  const tally = (kind: Note['kind'], label: string): string[] => {
    const files = quiet.flatMap((note) => (note.kind === kind ? note.files : []));
    return files.length > 0 ? [`${some(files)} ${files.length > 1 ? 'were' : 'was'} ${label}`] : [];
  };
  const reasons = [...tally('stranger', 'not found on the tiles'), ...tally('set-aside', 'left out')];
  const message = `${count(quiet.length, 'picture')} are set aside: ${reasons.join('; ')}.`;
  const line = {
    ...first,
    message,
    files: quiet.flatMap(({ files }) => files),
    remedy: { to: 'see-set-aside' },
  } as const;
  return [...notices.filter((note) => !quiet.includes(note)), line];
}

/** What the folder is to remember of a review. An export that is on the map stays due, unless the user unticked it. */
export function leftOutDeeds(
  { dir }: Folder,
  { parts = [] }: Plan,
  ticks?: ReadonlyMap<string, boolean>,
): PlannedDeed[] {
  return parts.flatMap(({ name, action, included, exports }) => {
    if (included || action === 'none' || (exports?.state !== 'new' && exports?.state !== 'changed')) return [];
    const isOnMap = exports.state === 'changed' || exports.renamedFrom !== undefined;
    if (isOnMap && ticks?.get(name) !== false) return [];
    return exports.files.flatMap((file) => {
      const { width, height } = headerOf(dir, file) ?? {};
      return width && height ? { did: 'left-out' as const, file, width, height, identity: dir.identity(file) } : [];
    });
  });
}
