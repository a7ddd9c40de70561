// What is said of a ground that is less than sure, and of a picture that has none.

import type { Message } from '../../common/remedy.ts';
import { some } from '../../common/text.ts';
import { pictureFile } from '../../evidence/pictures.ts';
import { onTiles } from '../../folder/known-image.ts';
import { stemOf } from '../../formats/file-types.ts';
import { type Affine, length } from '../../geo/affine.ts';
import { roughly } from '../../geo/decimal.ts';
import { apart, measure } from '../../geo/measure.ts';
import type { Sighting } from '../../geo/sighting.ts';
import type { Note, NoteKind } from '../../notes/notes.ts';
import type { Base } from '../cell.ts';
import { tilesUnder } from '../span.ts';
import type { Clues } from './clues.ts';
import { isOfCanvas, type KnownGround } from './known.ts';
import { trimmedLayerAdvice } from './trimmed-layer.ts';
import { baseUnder, looksLikeCrop } from './whole-tiles.ts';

function note({ name }: Clues, kind: NoteKind, message: string): Note {
  return { kind, message, files: [name], remedy: { to: 'say-tiles', with: name } };
}

function tilesAt({ folder, size }: Clues, ground: Affine): string {
  return some(tilesUnder(folder, ground, size).map(({ name }) => name)) || 'no tile';
}

function placeOf(clues: Clues, known: KnownGround): string {
  const what = isOfCanvas(known) ? `where the canvas ${stemOf(known.from)} was made` : 'where it lay before';
  return `${what} (${tilesAt(clues, known.affine)})`;
}

export function twoGroundsDoubt(clues: Clues, taken: KnownGround, other: KnownGround): Note {
  const areTwoCanvases = isOfCanvas(taken) && isOfCanvas(other) && taken.from !== other.from;
  const message = `Nothing in ${clues.name} shows where it lies. It is taken to be ${placeOf(clues, taken)}, but could be ${placeOf(clues, other)}.${areTwoCanvases ? ' If that is wrong, give it the name of its own canvas.' : ''}`;
  return note(clues, 'same-size', message);
}

export function sizeDoubt(clues: Clues, { from }: KnownGround): Note {
  const like = from === clues.name ? 'the shape that it had before' : `the size of ${from}`;
  const message = `Nothing in ${clues.name} shows where it lies. It has ${like}, and is taken to cover the same ground. Check it in QGIS.`;
  return note(clues, 'same-size', message);
}

/** A picture that was saved before its canvas was made again is more likely of the old one. */
function remadeNote(clues: Clues, taken: KnownGround, old: KnownGround): Note {
  const { picture, name } = clues;
  if (picture.dir.modified(name) < Date.parse(taken.entry?.write ?? '')) return twoGroundsDoubt(clues, taken, old);
  const message = `${name} is taken to be of the canvas ${stemOf(taken.from)} as it is now (${tilesAt(clues, taken.affine)}), and not as it was first made (${tilesAt(clues, old.affine)}). Check it in QGIS.`;
  return note(clues, 'by-name', message);
}

/** For a picture whose name gives one ground, which no pixels bear out. */
export function nameNotes(clues: Clues, taken: KnownGround): Note[] {
  const [old] = clues.known.superseded;
  if (old) return [remadeNote(clues, taken, old)];
  if (isOfCanvas(taken)) return [];
  const message = `Nothing in ${clues.name} shows where it lies, so it is taken to be ${placeOf(clues, taken)}. What was there is replaced. If it is of other ground, give it a name of its own first.`;
  return [note(clues, 'by-name', message)];
}

export function shrunkNote(clues: Clues, known: KnownGround): Note {
  const { folder, name } = clues;
  const pixel = measure(length(known.affine.across), baseUnder(clues, known.affine)?.crs?.unit);
  const taken = `${name} is taken for the whole canvas ${stemOf(known.from)} at ${100 * known.scale}%, which is ${pixel} a pixel`;
  return looksLikeCrop(folder, known)
    ? note(
        clues,
        'same-size',
        `${taken}. But it could as well be a crop, and nothing in it shows which. If it is one, export the whole canvas instead.`,
      )
    : note(clues, 'by-name', `${taken}. If it is a crop, export the whole canvas instead.`);
}

export function layerDoubt(clues: Clues, { affine }: Sighting): Note {
  const message = `${clues.name} does not show the tiles. It is placed on ${tilesAt(clues, affine)}, as a crop of a layer that is there, but the old photo may have been moved since. Check it in QGIS, or export the whole canvas instead.`;
  return note(clues, 'near-match', message);
}

export function nearDoubt(clues: Clues, { affine, near = 0, showsTile }: Sighting): Note {
  const base = baseUnder(clues, affine);
  const gap = apart({ units: near * length((base?.tile.affine ?? affine).across), pixels: near }, base?.crs?.unit);
  const cause = showsTile
    ? 'their own pixels show in too little of it to be sure of its far side, or it is slightly turned'
    : 'it seems to be another photo of their ground';
  const message = `${clues.name} matches the tiles only roughly, and a corner may be out by up to ${gap}: ${cause}. Check it in QGIS.`;
  return note(clues, 'near-match', message);
}

export function copiedNotice({ name }: Clues, { tile }: Base): Note {
  const message = `${name} has a copy of the position of ${tile.name}, but not its size. It is taken to cover just that tile.`;
  return { kind: 'copied-position', message, files: [name] };
}

export function positionDoubt({ name }: Clues, copied: Base | undefined): Note {
  const message = `${name} carries ${copied ? `the position of ${copied.tile.name}` : 'a position'}, but its pixels show another, which is used.`;
  return { kind: 'mosaic-position', message, files: [name] };
}

export function maybeCanvasNotice({ name, folder }: Clues, { tile }: Base): Note {
  const blind = folder.evidence.cannotLook ? ' Nothing was compared, as sharp did not load.' : '';
  const message = `Nothing shows what ground ${name} covers, so it is taken to be ${tile.name} alone.${blind}`;
  return { kind: 'maybe-canvas', message, files: [name], remedy: { to: 'count-tiles' } };
}

/** For a picture that no rule gives a ground. */
export function whyNotFound({ folder, picture, name, said }: Clues, tilesToSee: number): Message {
  const { turn, repeats } = onTiles(folder.image(name, picture.dir)) ?? {};
  const remedy = { to: 'say-tiles', with: name } as const;
  const blind = folder.evidence.cannotLook ?? (tilesToSee === 0 && 'no tile has an image that can be decoded.');
  if (blind) return { message: `${name} was not looked for, and nothing was compared: ${blind}`, remedy };
  if (!pictureFile(picture.dir, name))
    return { message: `${name} was not looked for, as it cannot be decoded here.`, remedy };
  if (turn)
    return {
      message: `${name} is turned against the tiles by about ${roughly(turn, 2)}°. Turn it back and export it again.`,
    };
  const way =
    trimmedLayerAdvice(folder, picture) ?? 'If it is from a canvas, export the whole canvas, with its name first.';
  if (repeats) return { message: `${name} was found in more than one place. ${way}`, remedy };
  return said.pixelSize
    ? {
        message: `${name} was not found on the tiles at that pixel size.`,
        remedy: { to: 'drop-pixel-size', with: name },
      }
    : { message: `${name} was not found on the tiles. ${way}`, remedy: { to: 'say-tiles-or-pixel-size', with: name } };
}
