// Chooses the next search of a picture's pixels. The cheap searches come first, and the rest only while its position is unsure.

import { isDefined, unique } from '../../common/collections.ts';
import { pictureFile } from '../../evidence/pictures.ts';
import type { Look, Question } from '../../evidence/question.ts';
import { segmentsLeft } from '../../folder/deeds-that-hold.ts';
import type { Folder } from '../../folder/folder.ts';
import { gdalViewOf } from '../../folder/gdal-view.ts';
import type { Looks } from '../../folder/known-image.ts';
import { cutsOf, type Remembered } from '../../folder/memory.ts';
import { sizeKey } from '../../geo/affine.ts';
import { sharedGround } from '../../geo/cover.ts';
import { hasShapeOf } from '../../geo/fit.ts';
import type { GroundTile } from '../../raster/match/ground.ts';
import type { Base } from '../cell.ts';
import type { Clues } from './clues.ts';
import { isNameConclusive, isOfCanvas, isShrunk, isTrustedByName } from './known.ts';
import { filling } from './whole-tiles.ts';

/** The most known positions that are tried before a search. */
const MAX_KNOWN_GUESSES = 4;

function asReferenceImage({ dir }: Folder, image: string): GroundTile | undefined {
  const picture = pictureFile(dir, image);
  const affine = picture && gdalViewOf(dir, image).affine;
  return picture && affine ? { ...picture, affine } : undefined;
}

/** The images of the layers that were made under the picture's name, or on a canvas that its name points to. */
function layersToSearch(clues: Clues): GroundTile[] {
  const { folder, name, known } = clues;
  const { memory, dir } = folder;
  const canvases = [...known.canvases, ...known.byCloserName.map(({ entry }) => entry).filter(isDefined)];
  const imagesOf = (remembered: Remembered): string[] => {
    const { file, deeds } = remembered;
    const placed = deeds.filter((entry) => entry.did === 'placed' && memory.isPictureOf(entry, file));
    const isOwn = remembered === memory.of(name);
    return [...cutsOf(remembered), ...placed]
      .filter((entry) => isOwn || canvases.some((canvas) => sharedGround(canvas, entry).isMostOfSmaller))
      .flatMap((entry) => (entry.did === 'cut' ? segmentsLeft(dir, entry) : [file]));
  };
  return unique(memory.all.flatMap(imagesOf))
    .filter((image) => image !== name)
    .map((image) => asReferenceImage(folder, image))
    .filter(isDefined);
}

/** The base tile, if the picture may be taken to cover it and has its shape. */
function baseItMayFill({ said: { base, fillsBase }, size }: Clues): Base | undefined {
  return base && fillsBase && hasShapeOf(size, base.tile.affine, base.size) ? base : undefined;
}

/** Whether a picture is larger than its canvas for the first time, with nothing yet to show whether it covers more ground. */
function hasGrownUnexplained({ known, previous, size, onPreviousExport }: Clues): boolean {
  const hadThisSize = previous !== undefined && sizeKey(previous) === sizeKey(size);
  return known.byName.some(({ scale }) => scale > 1) && !hadThisSize && !onPreviousExport;
}

/** Whether a search of the layers could improve on what is known of the picture's position. */
function isWorthSearchingLayers(clues: Clues): boolean {
  const { known, seen, position, said } = clues;
  if (seen || known.byBytes || said.afresh) return false;
  if (known.byName.length > 0)
    return !isNameConclusive(known) || known.byCloserName.length > 0 || hasGrownUnexplained(clues);
  return !baseItMayFill(clues) && !(said.position === 'heed' && position);
}

function questionAbout(clues: Clues, asks: keyof Looks): Question | undefined {
  const { picture, known, position, size, said, pieces, previous } = clues;
  const file = pictureFile(picture.dir, picture.name);
  if (!file) return undefined;
  const likely = [known.byBytes, ...known.byName, ...known.byCloserName, ...known.superseded, ...known.bySize]
    .filter(isDefined)
    .slice(0, MAX_KNOWN_GUESSES)
    .map(({ affine }) => affine);
  const base = baseItMayFill(clues);
  const guesses = [...likely, position, base && filling(base, size)].filter(isDefined).map((affine) => ({ affine }));
  const isOfSomeCanvas = known.canvases.length > 0 || known.byCloserName.length > 0 || pieces.length > 0;
  return {
    ...file,
    asks,
    pixelSize: said.pixelSize,
    guesses,
    brief: asks === 'quickly' || undefined,
    wantsThumbnail: asks !== 'onLayers' && (isOfSomeCanvas || previous?.thumbnail !== undefined),
  };
}

/** The first search of the tiles. A picture that its name places at full size needs only a quick one, for pixels that disagree. */
export function firstQuestion(clues: Clues): Question | undefined {
  const { byName, byBytes } = clues.known;
  const isNamed = byName.some((known) => !isShrunk(known) && (!byBytes || isOfCanvas(known)));
  return questionAbout(clues, isNamed ? 'quickly' : 'anywhere');
}

/** The next search to make for a picture, or undefined once there is no more to learn. */
export function nextLookAt(clues: Clues, tiles: readonly GroundTile[]): Look | undefined {
  const { folder, picture, said, known, seen } = clues;
  const looks = folder.image(picture.name, picture.dir);
  const unlessAsked = (question: Question | undefined, references: readonly GroundTile[]): Look | undefined =>
    question && !looks[question.asks] ? { tiles: references, queries: [question] } : undefined;
  const isStated = said.span || (said.asBefore && !known.byNewName) || said.fillsBase === 'by-its-name';
  if (isStated || (seen && !seen.fellow)) return undefined;

  const onTiles = unlessAsked(firstQuestion(clues), tiles);
  if (onTiles || !isWorthSearchingLayers(clues)) return onTiles;
  const layers = layersToSearch(clues);
  const onLayers = layers.length > 0 ? unlessAsked(questionAbout(clues, 'onLayers'), layers) : undefined;
  if (onLayers || clues.onLayer) return onLayers;
  // The name may have been used again for a tile that is beyond the reach of the quick search.
  const mayBeReused = known.byName.some((each) => !isOfCanvas(each) && !isTrustedByName(each));
  return mayBeReused ? unlessAsked(questionAbout(clues, 'anywhere'), tiles) : undefined;
}
