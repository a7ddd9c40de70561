// Lets `check` point out an export that is already on the map, but whose name or size fits another position too.
// Releases that went by the name alone placed such exports without a word.

import { headerOf } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import type { ValidEntry } from '../../folder/valid-entries.ts';
import type { Note } from '../../notes/notes.ts';
import { onRelatedCanvases, suggestedByName } from './by-name.ts';
import { atKnown } from './candidate.ts';
import { cluesAbout } from './clues.ts';
import { isSamePosition } from './known.ts';
import { rivalOnMapNotice } from './notes.ts';

/** Whether a canvas with this file name had been made by the time of `entry`. */
function existedBefore({ memory }: Folder, canvasFile: string | undefined, entry: ValidEntry): boolean {
  const olderEntries = memory.validEntries.slice(memory.validEntries.indexOf(entry) + 1);
  return olderEntries.some(({ did, file }) => did === 'canvas' && file === canvasFile);
}

/**
 * A notice if an unchanged export lies on the canvas that it is named after, and has a rival position that neither the
 * user nor its pixels have ruled out. It is not a fault, since the export may well be in the right place. No pixels are read.
 */
export function rivalNotices(folder: Folder, file: string): Note[] {
  const { memory, dir } = folder;
  const [entry] = memory.of(file)?.historyEntries ?? [];
  const position = entry?.geoTransform;
  if (!entry || !position || entry.answered || !memory.isPictureOf(entry, file) || !headerOf(dir, file)) return [];

  const clues = cluesAbout(folder, { dir, name: file }, { position: 'ignore', afresh: true });
  const named = clues.known.byName.find(({ affine }) => isSamePosition(affine, position, clues.size));
  if (!named) return [];
  const rivals = [...suggestedByName(clues), ...onRelatedCanvases(clues)].filter(({ from }) =>
    existedBefore(folder, from, entry),
  );
  return rivals.length > 0 ? [rivalOnMapNotice(clues, atKnown(clues, named, 'It lies here.'), rivals)] : [];
}
