// Where an export lies: by its pixels, else by what is known. `place`, `cut`, `check` and `update` all ask here.

import { pictureFile } from '../evidence/pictures.ts';
import type { Question } from '../evidence/question.ts';
import type { FileIn } from '../folder/directory.ts';
import type { Folder } from '../folder/folder.ts';
import type { Tile } from '../folder/tile.ts';
import type { Affine, Size } from '../geo/affine.ts';
import { length, offset, sizeKey, toMap } from '../geo/affine.ts';
import { relativePosition } from '../geo/neighbours.ts';
import type { Sighting } from '../geo/sighting.ts';
import type { Window } from '../geo/window.ts';
import { placeWindow } from '../geo/window.ts';
import type { Note } from '../notes/notes.ts';
import type { Base } from './cell.ts';
import type { KnownGround } from './known-ground.ts';
import { knownGrounds } from './known-ground.ts';
import type { Jigsaw } from './slices.ts';
import { slicesWith } from './slices.ts';
import { nearNotes, tilesUnder } from './span.ts';

export interface Whereabouts extends Sighting {
  /** Unless its own pixels decided. */
  readonly known?: Omit<KnownGround, 'affine'>;
}

export interface Hints {
  /** Only a known ground that starts at this tile counts. */
  readonly start?: Tile;
  readonly pixelSize?: number;
}

/** In a tile's pixels: beyond its stated distance, a near match may still be this far from a true position. */
const LAID_BY_EYE = 8;
/** And an old photo may have been laid badly on its canvas, by up to this share of the picture's side. */
const LAID_BADLY = 0.05;

/** Do the pixels rule out that the picture lies at `affine`? */
export function contradicts(folder: Folder, seen: Sighting, affine: Affine, size: Size): boolean {
  const tilePixel = length((tilesUnder(folder, seen.affine, size)[0] ?? seen).affine.across);
  const side = length(affine.across) * Math.min(size.width, size.height);
  const allowed =
    seen.near === undefined
      ? 2 * Math.max(tilePixel, length(affine.across))
      : Math.max((seen.near + LAID_BY_EYE) * tilePixel, LAID_BADLY * side);
  return offset(affine, seen.affine, size).units > allowed;
}

function sliceAt(whole: Affine, { windows }: Jigsaw, file: string): Affine | undefined {
  const window = windows.get(file);
  return window && placeWindow(whole, window, window, 'exact');
}

function groundsFor(folder: Folder, { dir, name }: FileIn, size: Size, { start, pixelSize }: Hints): KnownGround[] {
  const slices = dir === folder.dir ? slicesWith(folder, name) : undefined;
  const own = knownGrounds(folder, name, size).filter(({ by }) => !slices || by !== 'size');
  const ofWhole = (slices?.jigsaws ?? []).flatMap((jigsaw, i) =>
    knownGrounds(folder, `${slices?.whole}.`, jigsaw.size).flatMap((known) => {
      const affine = sliceAt(known.affine, jigsaw, name);
      // The other order counts only if GIMP's does not fit.
      const isSecond = i > 0 && sizeKey(jigsaw.size) === sizeKey(slices?.jigsaws[0]?.size ?? size);
      return affine && !isSecond ? { ...known, affine } : [];
    }),
  );
  const tile = start && folder.place(start);
  return [
    ...own.filter(({ by }) => by === 'bytes'),
    ...ofWhole.filter(({ by }) => by !== 'size'),
    ...own,
    ...ofWhole,
  ].filter(
    ({ affine }) =>
      (!tile || length(relativePosition(tile.affine, affine)) <= 1) &&
      (!pixelSize || Math.abs(length(affine.across) / pixelSize - 1) < 1e-3),
  );
}

/** Known ground is tried before any search. `guesses` are further places to try. */
export function questionAbout(folder: Folder, from: FileIn, hints: Hints, guesses: readonly Affine[] = []): Question[] {
  const picture = pictureFile(from.dir, from.name);
  if (!picture) return [];
  const known = groundsFor(folder, from, picture.size, hints);
  const tried = [...known.slice(0, 4).map(({ affine }) => affine), ...guesses].map((affine) => ({ affine }));
  return [
    {
      ...picture,
      asks: 'anywhere',
      pixelSize: hints.pixelSize,
      guesses: tried,
      brief: known[0]?.by === 'name' || undefined,
    },
  ];
}

export function sightingOf(folder: Folder, { dir, name }: FileIn, { pixelSize }: Hints = {}): Sighting | undefined {
  const { asPiece, anywhere } = folder.image(name, dir);
  return (!pixelSize && asPiece?.seen) || anywhere?.seen;
}

/** The slices that have been found fix the rest. The exact ones speak first, and must all agree. */
function byFellowSlices(folder: Folder, name: string, hints: Hints): Whereabouts | undefined {
  const { dir, memory } = folder;
  const slices = slicesWith(folder, name);
  const found = (slices?.files ?? []).flatMap((file) => {
    const settled = memory.of(file)?.deeds.find((deed) => memory.isPictureOf(deed, file))?.ground;
    const seen = sightingOf(folder, { dir, name: file }, hints) ?? (settled && { affine: settled });
    return seen ? { ...seen, file } : [];
  });
  const anchor = found.find(({ near }) => near === undefined) ?? found[0];
  if (!slices || !anchor || anchor.file === name) return undefined;
  for (const jigsaw of slices.jigsaws) {
    const at = jigsaw.windows.get(anchor.file) as Window;
    const whole = { ...anchor.affine, corner: toMap(anchor.affine, -at.x, -at.y) };
    const agrees = (seen: (typeof found)[number]): boolean =>
      !contradicts(folder, seen, sliceAt(whole, jigsaw, seen.file) as Affine, dir.header(seen.file));
    if (found.every(agrees))
      return { ...anchor, affine: sliceAt(whole, jigsaw, name) as Affine, known: { from: anchor.file, by: 'name' } };
  }
  return undefined;
}

/** Once `questionAbout` has been answered. Pixels that say otherwise win over what is known. */
export function whereaboutsOf(folder: Folder, from: FileIn, hints: Hints = {}): Whereabouts | undefined {
  const size = from.dir.header(from.name);
  const seen = sightingOf(folder, from, hints);
  const fixed = from.dir === folder.dir ? byFellowSlices(folder, from.name, hints) : undefined;
  const [known, ...others] = groundsFor(folder, from, size, hints);
  const isSure = known && known.by !== 'size';
  const evidence = seen && seen.near === undefined ? seen : (fixed ?? seen);
  if (evidence && !(isSure && !contradicts(folder, evidence, known.affine, size))) return evidence;
  const isOnlyOne = known && others.every(({ affine }) => offset(known.affine, affine, size).pixels <= 1);
  return known && (isSure || isOnlyOne) ? { affine: known.affine, known } : undefined;
}

/** The doubts that go with it. */
export function notesOnWhereabouts(name: string, where: Whereabouts, base: Base): Note[] {
  if (where.known?.by !== 'size') return nearNotes(name, where, base);
  const { from } = where.known;
  const like =
    from === name
      ? 'the shape that it had before, and is taken to cover'
      : `the size of ${from}, and is taken to cover`;
  const message = `Nothing in ${name} shows where it lies. It has ${like} the same ground. Check it in QGIS.`;
  return [{ kind: 'same-size', message, files: [name] }];
}

/** In a few words, for a review. */
export function basisOf(name: string, { known, near }: Whereabouts): string {
  if (!known) return near === undefined ? 'exact' : 'near';
  if (known.from === name) return 'where it was';
  return known.by === 'size' ? `the size of ${known.from}` : `as ${known.from} lies`;
}
