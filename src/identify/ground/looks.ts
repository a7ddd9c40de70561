// What to ask of a picture's pixels next. The cheap looks come first, and the rest only while its ground is unsure.

import { pictureFile } from '../../evidence/pictures.ts';
import type { Look, Question } from '../../evidence/question.ts';
import { segmentsLeft } from '../../folder/deeds-that-hold.ts';
import { gdalViewOf } from '../../folder/gdal-view.ts';
import type { Looks } from '../../folder/known-image.ts';
import { cutsOf, type Remembered } from '../../folder/memory.ts';
import { sharedGround } from '../../geo/cover.ts';
import { hasShapeOf } from '../../geo/fit.ts';
import type { GroundTile } from '../../raster/match/ground.ts';
import type { Clues } from './clues.ts';
import { isOfCanvas, isShrunk } from './known.ts';
import { filling } from './whole-tiles.ts';

const KNOWN_GUESSES = 4;

/** The images of the layers that were made under its name, or on a canvas that it is named after. */
function layersFor({ folder: { memory, dir }, name, known }: Clues): GroundTile[] {
  const imagesOf = (each: Remembered): string[] => {
    const placed = each.deeds.filter((deed) => deed.did === 'placed' && memory.isPictureOf(deed, each.file));
    return [...cutsOf(each), ...placed]
      .filter((deed) => each === memory.of(name) || known.canvases.some((on) => sharedGround(on, deed).isMostOfSmaller))
      .flatMap((deed) => (deed.did === 'cut' ? segmentsLeft(dir, deed) : each.file));
  };
  return memory.all.flatMap(imagesOf).flatMap((image) => {
    const picture = image === name ? undefined : pictureFile(dir, image);
    const affine = picture && gdalViewOf(dir, image).affine;
    return picture && affine ? { ...picture, affine } : [];
  });
}

function baseItMayFill({ said: { base, fillsBase }, size }: Clues): Clues['said']['base'] {
  return base && fillsBase && hasShapeOf(size, base.tile.affine, base.size) ? base : undefined;
}

/** Is there a ground that a look at the layers could not improve on? */
function isSettled(clues: Clues): boolean {
  const { known, seen, position, said } = clues;
  const [named, rival = known.superseded[0]] = known.byName;
  if (seen || known.byBytes) return true;
  if (named) return !rival && isOfCanvas(named) && !isShrunk(named);
  return Boolean(baseItMayFill(clues) ?? (said.position === 'heed' && position));
}

function questionAbout(clues: Clues, asks: keyof Looks): Question | undefined {
  const { picture, known, position, size, said } = clues;
  const file = pictureFile(picture.dir, picture.name);
  const base = baseItMayFill(clues);
  const likely = [known.byBytes ?? [], known.byName, known.superseded, known.bySize].flat().slice(0, KNOWN_GUESSES);
  const guesses = [...likely.map(({ affine }) => affine), position ?? [], base ? filling(base, size) : []].flat();
  const brief = asks === 'quickly' || undefined;
  return file && { ...file, asks, pixelSize: said.pixelSize, guesses: guesses.map((affine) => ({ affine })), brief };
}

/** A picture that its name places at full size needs only a quick look for pixels that say otherwise. */
export function firstQuestion(clues: Clues): Question | undefined {
  const { byName, byBytes } = clues.known;
  const isNamed = byName.some((known) => !isShrunk(known) && (!byBytes || isOfCanvas(known)));
  return questionAbout(clues, isNamed ? 'quickly' : 'anywhere');
}

/** Nothing once there is no more to learn. */
export function nextLookAt(clues: Clues, tiles: readonly GroundTile[]): Look | undefined {
  const { folder, picture, said, known } = clues;
  const looks = folder.image(picture.name, picture.dir);
  const unasked = (question: Question | undefined, on: readonly GroundTile[]): Look | undefined =>
    question && !looks[question.asks] ? { tiles: on, queries: [question] } : undefined;
  const isSaid = said.span || (said.asBefore && !known.byNewName) || said.fillsBase === 'by-its-name';
  if (isSaid || (clues.seen && !clues.seen.fellow)) return undefined;

  const first = unasked(firstQuestion(clues), tiles);
  if (first || isSettled(clues)) return first;
  const layers = layersFor(clues);
  const onLayers = layers.length > 0 ? unasked(questionAbout(clues, 'onLayers'), layers) : undefined;
  if (onLayers || clues.onLayer) return onLayers;
  // Its name may have been used again, for a tile beyond the reach of a quick look.
  return known.byName.every(isOfCanvas) ? undefined : unasked(questionAbout(clues, 'anywhere'), tiles);
}
