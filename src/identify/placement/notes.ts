// The messages about a position that is not certain, and about a picture that has none.

import type { Message } from '../../common/remedy.ts';
import { pictureFile } from '../../evidence/pictures.ts';
import { onTiles } from '../../folder/known-image.ts';
import { extensionOf, stemOf } from '../../formats/file-types.ts';
import { type Affine, length } from '../../geo/affine.ts';
import { roughly } from '../../geo/decimal.ts';
import { apart, measure } from '../../geo/measure.ts';
import type { PixelMatch } from '../../geo/pixel-match.ts';
import { yearsIn } from '../../names/years.ts';
import type { Note, NoteKind } from '../../notes/notes.ts';
import type { Base } from '../cell.ts';
import { listTilesAt, type SupportedPosition } from './candidate.ts';
import type { Clues } from './clues.ts';
import type { KnownPosition } from './known.ts';
import { trimmedLayerAdvice } from './trimmed-layer.ts';
import { baseUnder, looksLikeCrop } from './whole-tiles.ts';

/** A note that the user can settle by saying which tiles the picture covers. */
function note({ name }: Clues, kind: NoteKind, message: string): Note {
  return { kind, message, files: [name], remedy: { to: 'say-tiles', with: name } };
}

function describe(clues: Clues, { phrase, basis, affine }: SupportedPosition): string {
  return `${phrase ?? basis} (${listTilesAt(clues, affine)})`;
}

function describeChoice(clues: Clues, taken: SupportedPosition, rivals: readonly SupportedPosition[]): string {
  const others = rivals.map((rival) => describe(clues, rival)).join(', or ');
  return `It is taken to be ${describe(clues, taken)}${others && `, but could be ${others}`}.`;
}

/** The pixel size that a position gives the picture, with its unit. */
export function pixelSizeAt(clues: Clues, geoTransform: Affine): string {
  return measure(length(geoTransform.across), baseUnder(clues, geoTransform)?.crs?.unit);
}

/** The doubt for a position that has rivals, or a concern of its own. */
export function choiceDoubt(clues: Clues, taken: SupportedPosition, rivals: readonly SupportedPosition[]): Note {
  const hasOtherCanvas = taken.label !== undefined && rivals.some(({ label }) => label && label !== taken.label);
  const { kind, cause, advice } = taken.concern ?? {
    kind: 'same-size',
    cause: `Nothing in ${clues.name} shows where it lies.`,
    advice: hasOtherCanvas ? 'If that is wrong, give it the name of its own canvas.' : '',
  };
  return note(clues, kind, `${cause} ${describeChoice(clues, taken, rivals)} ${advice}`.trim());
}

/** The notice for a position whose only rivals are unlikely. */
export function choiceNotice(clues: Clues, taken: SupportedPosition, rivals: readonly SupportedPosition[]): Note {
  const cause = `${clues.name} is named after one canvas, but has the size of another.`;
  const advice = 'If that is wrong, give it the name of its own canvas.';
  return note(clues, 'by-name', `${cause} ${describeChoice(clues, taken, rivals)} ${advice}`);
}

/** The notice for an export that is on the map, and whose name or size fits other positions too. */
export function rivalOnMapNotice(clues: Clues, current: SupportedPosition, rivals: readonly SupportedPosition[]): Note {
  const advice = "Check it in QGIS. If it is wrong, export the whole canvas under that canvas's exact name.";
  return note(
    clues,
    'by-name',
    `${clues.name} may be in the wrong place. ${describeChoice(clues, current, rivals)} ${advice}`,
  );
}

/** The doubt for a picture that is placed only because it has the size of a known canvas or export. */
export function sizeDoubt(clues: Clues, { from }: KnownPosition): Note {
  const likeness = from === clues.name ? 'the shape that it had before' : `the size of ${from}`;
  const message = `Nothing in ${clues.name} shows where it lies. It has ${likeness}, and is taken to cover the same area. Check it in QGIS.`;
  return note(clues, 'same-size', message);
}

/** The notice for a picture whose canvas has been made again in another place. */
export function remadeCanvasNotice(clues: Clues, taken: KnownPosition, old: KnownPosition): Note {
  const message = `${clues.name} is taken to be of the canvas ${stemOf(taken.from)} as it is now (${listTilesAt(clues, taken.affine)}), and not as it was first made (${listTilesAt(clues, old.affine)}). Check it in QGIS.`;
  return note(clues, 'by-name', message);
}

/** The notice for a picture that is placed where an earlier export of its name lay, with no other evidence. */
export function reusedNameNotice(clues: Clues, { affine }: KnownPosition): Note {
  const message = `Nothing in ${clues.name} shows where it lies, so it is taken to be where it lay before (${listTilesAt(clues, affine)}). What was there is replaced. If it shows a different area, give it a name of its own first.`;
  return note(clues, 'by-name', message);
}

/** The notice for an export that has grown since the last one of its name, when its pixels do not show how. */
export function enlargedNotice(clues: Clues, { affine }: KnownPosition, before: Affine): Note {
  const message = `${clues.name} has changed size, and is taken to cover the same area at ${pixelSizeAt(clues, affine)} a pixel instead of ${pixelSizeAt(clues, before)}. If it covers a larger area now, make a larger canvas and export from that.`;
  return note(clues, 'by-name', message);
}

/** A doubt if a picture that is smaller than its canvas could well be a crop, and otherwise a notice. */
export function shrunkNote(clues: Clues, known: KnownPosition): Note {
  const taken = `${clues.name} is taken for the whole canvas ${stemOf(known.from)} at ${100 * known.scale}%, which is ${pixelSizeAt(clues, known.affine)} a pixel.`;
  if (!looksLikeCrop(clues.folder, known))
    return note(clues, 'by-name', `${taken} If it is a crop, export the whole canvas instead.`);
  const message = `${taken} But it could as well be a crop, and nothing in it shows which. If it is one, export the whole canvas instead.`;
  return note(clues, 'same-size', message);
}

/** The doubt for a picture that matches the tiles only roughly, with how far out it may be. */
export function nearMatchDoubt(clues: Clues, { affine, near = 0, showsTile }: PixelMatch): Note {
  const base = baseUnder(clues, affine);
  const gap = apart({ units: near * length((base?.tile.affine ?? affine).across), pixels: near }, base?.crs?.unit);
  const cause = showsTile
    ? 'too little of it shows the tiles to locate its far side, or it is slightly rotated'
    : 'it seems to be another photo of the same area';
  const message = `${clues.name} matches the tiles only roughly, and a corner may be out by up to ${gap}: ${cause}. Check it in QGIS.`;
  return note(clues, 'near-match', message);
}

/** The notice for a picture that carries a tile's georeferencing but has another size. */
export function copiedPositionNotice({ name }: Clues, { tile }: Base): Note {
  const message = `${name} has a copy of the position of ${tile.name}, but not its size. It is taken to cover just that tile.`;
  return { kind: 'copied-position', message, files: [name] };
}

/** The doubt for a picture whose pixel match overrules its own georeferencing. */
export function overruledPositionDoubt({ name }: Clues, copiedFrom: Base | undefined): Note {
  const carried = copiedFrom ? `the position of ${copiedFrom.tile.name}` : 'a position';
  const message = `${name} carries ${carried}, but its pixels show another, which is used.`;
  return { kind: 'mosaic-position', message, files: [name] };
}

/** The notice for a picture that is taken to cover one tile, but could be a canvas of several. */
export function maybeCanvasNotice({ name, folder }: Clues, { tile }: Base): Note {
  const notCompared = folder.evidence.cannotMatch ? ' Nothing was compared, as sharp did not load.' : '';
  const message = `Nothing shows which area ${name} covers, so it is taken to be ${tile.name} alone.${notCompared}`;
  return { kind: 'maybe-canvas', message, files: [name], remedy: { to: 'count-tiles' } };
}

/** The name to give a picture whose name resembles that of just one canvas. */
function misspeltNameAdvice(name: string, [canvas, rival]: readonly KnownPosition[]): string | undefined {
  if (!canvas || rival) return undefined;
  const newStem = [stemOf(canvas.from), ...yearsIn(stemOf(name)).slice(-1)].join(' ');
  const example = newStem === stemOf(canvas.from) ? '' : `, as in "${newStem}.${extensionOf(name)}"`;
  return `If it is from the canvas ${stemOf(canvas.from)}, start its name with that${example}.`;
}

/** Why a picture has no position, and what to try. `searchableTiles` is the number of tiles whose images can be decoded. */
export function whyNotFound({ folder, picture, name, hints, known }: Clues, searchableTiles: number): Message {
  const { turn, repeats } = onTiles(folder.image(name, picture.dir)) ?? {};
  const remedy = { to: 'say-tiles', with: name } as const;
  const obstacle =
    folder.evidence.cannotMatch ?? (searchableTiles === 0 && 'no tile has an image that can be decoded.');
  if (obstacle) return { message: `${name} was not looked for, and nothing was compared: ${obstacle}`, remedy };
  if (!pictureFile(picture.dir, name))
    return { message: `${name} was not looked for, as it cannot be decoded here.`, remedy };
  if (turn)
    return {
      message: `${name} is rotated by about ${roughly(turn, 2)}° relative to the tiles. Rotate it back and export it again.`,
    };
  const advice =
    misspeltNameAdvice(name, known.byCloserName) ??
    trimmedLayerAdvice(folder, picture) ??
    'If it is from a canvas, export the whole canvas, with its name first.';
  if (repeats) return { message: `${name} was found in more than one place. ${advice}`, remedy };
  return hints.pixelSize
    ? {
        message: `${name} was not found on the tiles at that pixel size.`,
        remedy: { to: 'drop-pixel-size', with: name },
      }
    : {
        message: `${name} was not found on the tiles. ${advice}`,
        remedy: { to: 'say-tiles-or-pixel-size', with: name },
      };
}
