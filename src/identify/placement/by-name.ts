// The positions that a picture's name supports, with their rivals.

import { count } from '../../common/text.ts';
import { stemOf } from '../../formats/file-types.ts';
import { sizeKey } from '../../geo/affine.ts';
import type { Note } from '../../notes/notes.ts';
import { atKnown, type SupportedPosition } from './candidate.ts';
import type { Clues } from './clues.ts';
import { isOfCanvas, isShrunk, type KnownPosition } from './known.ts';
import { enlargedNotice, remadeCanvasNotice, reusedNameNotice, shrunkNote } from './notes.ts';
import type { PiecePosition } from './numbered-pieces.ts';

/** The position of the picture's canvas or of an earlier export of its name, with no notes. */
export function atNamed(clues: Clues, known: KnownPosition): SupportedPosition {
  if (known.isAnswer) return atKnown(clues, known, 'It was chosen for the last export of this name.');
  if (!isOfCanvas(known)) return atKnown(clues, known, 'An earlier export of this name lay here.');
  if (clues.known.superseded.includes(known)) return atKnown(clues, known, 'The canvas lay here before it was remade.');
  return atKnown(clues, known, 'It has the name of this canvas.');
}

/** The position of a canvas whose name the picture's name only resembles. It always needs confirming. */
function atCloserName(clues: Clues, known: KnownPosition): SupportedPosition {
  const cause = `The name ${clues.name} resembles ${stemOf(known.from)} without spelling it out, and nothing in the picture shows where it lies.`;
  const concern = { kind: 'same-size', cause, advice: 'To settle it, give it the exact name of its canvas.' } as const;
  return { ...atKnown(clues, known, 'Its name resembles the name of this canvas.'), concern };
}

/** The position of a numbered piece within its canvas. It always needs confirming. */
function atPiece({ affine, canvas, cell, files }: PiecePosition): SupportedPosition {
  const canvasName = stemOf(canvas.file);
  const place = `row ${cell.y + 1}, column ${cell.x + 1}`;
  return {
    affine,
    restsOn: 'what is known',
    basis: `in ${place} of the canvas ${canvasName}`,
    notes: [],
    from: canvas.file,
    crs: canvas.how?.crs,
    id: `piece ${canvasName} ${place}`,
    label: `${canvasName}, ${place}`,
    reason: `It may be one of ${count(files.length, 'piece')} of this canvas.`,
    concern: {
      kind: 'same-size',
      cause: `${files[0]} to ${files.at(-1)} seem to be pieces of one picture, and their numbers do not say where each one goes.`,
      advice: 'Export the whole canvas as one picture instead.',
    },
  };
}

/** The positions that the name suggests without stating them: as a numbered piece, or on a canvas with a closer name. */
export function suggestedByName(clues: Clues): SupportedPosition[] {
  return [...clues.pieces.map(atPiece), ...clues.known.byCloserName.map((known) => atCloserName(clues, known))];
}

/** The positions of canvases that have a related name and exactly the picture's size. */
export function onRelatedCanvases(clues: Clues): SupportedPosition[] {
  return clues.known.byRelatedName.map((known) => ({
    ...atKnown(clues, known, 'It has exactly the size of this canvas.'),
    isUnlikely: true,
  }));
}

/** The notes for a position that rests on the picture's name alone. */
export function notesOnName(clues: Clues, taken: KnownPosition): Note[] {
  const { known, previous, size } = clues;
  const notes = isShrunk(taken) ? [shrunkNote(clues, taken)] : [];
  const [old] = known.superseded;
  const hasChangedSize = previous !== undefined && sizeKey(previous) !== sizeKey(size);
  if (old) notes.push(remadeCanvasNotice(clues, taken, old));
  else if (!isOfCanvas(taken) && !taken.isAnswer) notes.push(reusedNameNotice(clues, taken));
  else if (taken.scale > 1 && hasChangedSize && previous.geoTransform)
    notes.push(enlargedNotice(clues, taken, previous.geoTransform));
  return notes;
}

/** Every position that the name supports, the likeliest first. Empty if the name states none. */
export function namedPositions(clues: Clues): SupportedPosition[] {
  const { known, picture, name } = clues;
  const [first] = known.byName;
  if (!first) return [];
  // A picture that was saved before its canvas was made again may well be of the old canvas.
  const predatesCanvas = picture.dir.modified(name) < Date.parse(first.entry?.write ?? '');
  const stated = [...known.byName, ...(predatesCanvas ? known.superseded : [])];
  return [
    ...suggestedByName(clues),
    ...stated.map((each) => ({ ...atNamed(clues, each), notes: notesOnName(clues, each) })),
    ...onRelatedCanvases(clues),
  ];
}
