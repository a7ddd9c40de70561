// Why an export cannot go on the map, and whether that is an error or only a notice.

import { InputError } from '../../common/errors.ts';
import { count, fitsXml } from '../../common/text.ts';
import { headerOf } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { onTiles } from '../../folder/known-image.ts';
import { stemOf } from '../../formats/file-types.ts';
import { canvasesIn } from '../../identify/placement/canvases.ts';
import { hasWordsOf } from '../../names/words.ts';
import { type NoteKind, noteOf } from '../../notes/notes.ts';
import { cutShortMessage } from '../exports/cut-short.ts';
import { NotFoundError, questionOf } from '../exports/find-placement.ts';
import type { Failure } from './picture-record.ts';

/** Whether anything shows that the picture was meant for the map. If not, it may well be a raw scan or a holiday photo. */
export function isMeantForMap(folder: Folder, file: string): boolean {
  const hasCanvasName = canvasesIn(folder).some((canvas) => hasWordsOf(stemOf(file), stemOf(canvas.file)));
  const hasTileName = folder.names.borneBy(file).length > 0;
  const { turn, repeats } = onTiles(folder.image(file)) ?? {};
  return hasCanvasName || hasTileName || Boolean(turn || repeats);
}

/** Whether the picture is probably no export at all, so that its failure needs no attention. */
export function isUnrelated({ note }: Failure): boolean {
  return note.kind === 'unrecognised';
}

/**
 * Describes why a picture cannot go on the map. A new picture that is not found or cannot be read gives a notice. A
 * changed one gives an error, because the map is now out of date.
 */
export function failureOf(folder: Folder, file: string, error: InputError): Failure {
  const { dir, memory, evidence } = folder;
  const isReadable = headerOf(dir, file) !== undefined;
  const isNotFound = isReadable && error instanceof NotFoundError;
  const isCutShort = cutShortMessage({ dir, name: file }) !== undefined;
  const failure = (kind: NoteKind): Failure => {
    const cause = isNotFound ? 'not found on the tiles' : 'cannot be done';
    const note = noteOf(kind, error, [file]);
    return { kind: 'failed', cause: isCutShort ? 'cut short' : cause, note, question: questionOf(error) };
  };

  if (isReadable && !isNotFound) return failure('unplanned');
  if (memory.isOnMap(file)) return failure(isNotFound ? 'not-found' : 'unplanned');
  if (isCutShort || evidence.cannotMatch || questionOf(error) || isMeantForMap(folder, file))
    return failure('new-not-found');
  return failure('unrecognised');
}

/**
 * The failure for a wholly transparent export, as when every GIMP layer was hidden. It is an error if the export has a
 * map layer, which it would empty.
 */
export function transparentFailure(file: string, hasLayer: boolean): Failure {
  const result = hasLayer ? 'it is held back' : 'it makes no layer';
  const message = `${file} is wholly transparent, so ${result}. In GIMP, make the photo visible and export it again.`;
  const note = { kind: hasLayer ? 'unplanned' : 'blank', message, files: [file] } as const;
  return { kind: 'failed', cause: 'wholly transparent', note };
}

/** The error for a name that layers.qlr cannot hold, or undefined for any other name. XML reads a carriage return as a line feed. */
export function unusableNameError(file: string): InputError | undefined {
  if (fitsXml(file) && !file.includes('\r')) return undefined;
  return new InputError(`${file} has a control character in its name, so QGIS could not open its layer. Rename it.`);
}

/** The longest file name that the usual file systems allow. Linux counts its bytes, and the others its characters. */
const MAX_NAME_LENGTH = 255;

/** Throws if any of the files that are planned for an export would have too long a name. */
export function refuseLongNames(file: string, planned: readonly { name: string }[]): void {
  const lengthOf = (name: string): number => (process.platform === 'linux' ? Buffer.byteLength(name) : name.length);
  const excess = planned.reduce((most, { name }) => Math.max(most, lengthOf(name) - MAX_NAME_LENGTH), 0);
  if (excess === 0) return;
  throw new InputError(
    `${file} has too long a name for the files that are made from it. Shorten it by at least ${count(excess, 'character')}.`,
  );
}
