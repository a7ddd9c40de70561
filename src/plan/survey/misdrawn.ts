// Exports that QGIS draws wrongly if they are placed whole, and correctly if they are cut.

import { DEFAULT_CUT } from '../../choices/choices.ts';
import { headerOf } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { slicesWith } from '../../identify/placement/slices.ts';
import type { Note } from '../../notes/notes.ts';
import { cannotCut, cutSourceOf } from '../cut/cut-source.ts';
import { type Flaw, flawOf, noteOnFlaw } from '../exports/picture-notes.ts';
import { isOnlyPlaced } from '../history-entries.ts';

/** How `update` cuts an export that has not been cut before. */
export const UPDATE_CUT = { ...DEFAULT_CUT, isAutomatic: true } as const;

/** Why the picture cannot be cut, as a clause for the review; undefined if it can be cut. */
export function whyNotCut({ dir }: Folder, file: string): string | undefined {
  const { header } = cutSourceOf({ dir, name: file }, undefined, UPDATE_CUT);
  const [cause] = cannotCut(header) ?? [];
  if (!cause) return undefined;
  if (header.dataType.startsWith('Float')) return 'floating point cannot be cut';
  return header.dataType.endsWith('32') ? '32 bits cannot be cut' : `it ${cause}`;
}

/** The flaw that cutting the picture would fix, or undefined if it has none or cannot be cut. */
export function flawToCutFor(folder: Folder, file: string): Flaw | undefined {
  const flaw = flawOf({ dir: folder.dir, name: file });
  if (!flaw || whyNotCut(folder, file)) return undefined;
  // Cutting a slice takes it out of its siblings' layer, which is worth it only if QGIS cannot draw it at all.
  return flaw.kind === 'undrawn-export' || !slicesWith(folder, file) ? flaw : undefined;
}

function isPlacedWhole({ dir, memory }: Folder, file: string): boolean {
  return isOnlyPlaced(memory.of(file)?.historyEntries ?? []) && headerOf(dir, file) !== undefined;
}

/** Whether the picture is on the map whole, and must be cut for QGIS to draw it correctly. */
export function mustBeCut(folder: Folder, file: string): boolean {
  return isPlacedWhole(folder, file) && flawToCutFor(folder, file) !== undefined;
}

/** A note if the picture is on the map whole and QGIS draws it wrongly. */
export function misdrawnNotes(folder: Folder, file: string): Note[] {
  const flaw = isPlacedWhole(folder, file) ? flawOf({ dir: folder.dir, name: file }) : undefined;
  if (!flaw) return [];
  return [{ ...noteOnFlaw(file, flaw), remedy: mustBeCut(folder, file) ? { to: 'update' } : undefined }];
}

/**
 * A note if QGIS cannot draw a picture that has a position but no history. Lesser flaws are ignored, because it may be
 * a download.
 */
export function undrawnNotes({ dir }: Folder, file: string): Note[] {
  const flaw = headerOf(dir, file) && flawOf({ dir, name: file });
  return flaw?.kind === 'undrawn-export' ? [noteOnFlaw(file, flaw)] : [];
}
