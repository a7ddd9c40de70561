// What an update says of an export that it can do nothing with.

import type { InputError } from '../../common/errors.ts';
import { headerOf } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { onTiles } from '../../folder/known-image.ts';
import { stemOf } from '../../formats/file-types.ts';
import { canvasesIn } from '../../identify/ground/canvases.ts';
import { hasWordsOf } from '../../names/words.ts';
import { type NoteKind, noteOf } from '../../notes/notes.ts';
import { cutShortMessage } from '../exports/cut-short.ts';
import type { ExportStatus } from '../exports/export-states.ts';
import { NotFoundError } from '../exports/find-ground.ts';
import { planOf } from '../plan.ts';
import type { Work } from './export-work.ts';

/** Does anything show that it was meant for the map? If not, it may well be a raw scan or a holiday photo. */
function isMeantForMap(folder: Folder, file: string): boolean {
  const bearsCanvas = canvasesIn(folder).some((canvas) => hasWordsOf(stemOf(file), stemOf(canvas.file)));
  const bearsTile = folder.names.borneBy(file).length > 0;
  const { turn, repeats } = onTiles(folder.image(file)) ?? {};
  return bearsCanvas || bearsTile || Boolean(turn || repeats);
}

/** A new picture that is not found or cannot be read is a notice, but a changed one leaves the map wrong. */
export function failed(folder: Folder, { file, state }: ExportStatus, error: InputError): Work {
  const { dir, memory, evidence } = folder;
  const isReadable = headerOf(dir, file) !== undefined;
  const isUnfound = isReadable && error instanceof NotFoundError;
  const isShort = cutShortMessage({ dir, name: file }) !== undefined;
  const why = isUnfound ? 'not found on the tiles' : 'cannot be done';
  const as = (kind: NoteKind): Work => ({
    action: 'none',
    what: `${state}: ${isShort ? 'cut short' : why}`,
    plan: planOf('images', dir.path, [], [noteOf(kind, error, [file])]),
  });

  if (isReadable && !isUnfound) return as('unplanned');
  if (memory.isOnMap(file)) return as(isUnfound ? 'not-found' : 'unplanned');
  if (isShort || evidence.cannotLook || isMeantForMap(folder, file)) return as('new-not-found');
  return { ...as('stranger'), what: why, idle: 'not-found' };
}
