// Chooses the next search of a picture's pixels. The cheap searches come first, and the rest only while its position is unsure.

import { isDefined, unique } from '../../common/collections.ts';
import { pictureFile } from '../../evidence/pictures.ts';
import type { MatchRequest, Question } from '../../evidence/question.ts';
import type { Folder } from '../../folder/folder.ts';
import { gdalViewOf } from '../../folder/gdal-view.ts';
import type { SearchResults } from '../../folder/known-image.ts';
import { cutsOf, type PictureHistory } from '../../folder/memory.ts';
import { segmentsLeft } from '../../folder/valid-entries.ts';
import { sizeKey } from '../../geo/affine.ts';
import { hasShapeOf } from '../../geo/fit.ts';
import { footprintOverlap } from '../../geo/footprint.ts';
import type { ReferenceTile } from '../../raster/match/reference-mosaic.ts';
import type { Base } from '../cell.ts';
import type { Clues } from './clues.ts';
import { isNameConclusive, isOfCanvas, isShrunk, isTrustedByName } from './known.ts';
import { filling } from './whole-tiles.ts';

/** The most known positions that are tried before a search. */
const MAX_KNOWN_GUESSES = 4;

/** A georeferenced image as something to search in. Undefined if it has no position or cannot be decoded. */
function asReferenceImage({ dir }: Folder, image: string): ReferenceTile | undefined {
  const picture = pictureFile(dir, image);
  const affine = picture && gdalViewOf(dir, image).affine;
  return picture && affine ? { ...picture, affine } : undefined;
}

/** The images of the layers that were made under the picture's name, or on a canvas that its name points to. */
function layersToSearch(clues: Clues): ReferenceTile[] {
  const { folder, name, known } = clues;
  const { memory, dir } = folder;
  const canvases = [...known.canvases, ...known.byCloserName.map(({ entry }) => entry).filter(isDefined)];
  const imagesOf = (remembered: PictureHistory): string[] => {
    const { file, historyEntries } = remembered;
    const placed = historyEntries.filter((entry) => entry.did === 'placed' && memory.isPictureOf(entry, file));
    const isOwn = remembered === memory.of(name);
    return [...cutsOf(remembered), ...placed]
      .filter((entry) => isOwn || canvases.some((canvas) => footprintOverlap(canvas, entry).isMostOfSmaller))
      .flatMap((entry) => (entry.did === 'cut' ? segmentsLeft(dir, entry) : [file]));
  };
  return unique(memory.all.flatMap(imagesOf))
    .filter((image) => image !== name)
    .map((image) => asReferenceImage(folder, image))
    .filter(isDefined);
}

/** The base tile, if the picture may be taken to cover it and has its shape. */
function baseItMayFill({ hints: { base, fillsBase }, size }: Clues): Base | undefined {
  return base && fillsBase && hasShapeOf(size, base.tile.affine, base.size) ? base : undefined;
}

/** Whether a picture is larger than its canvas for the first time, with nothing yet to show whether it covers a larger area. */
function hasGrownUnexplained({ known, previous, size, onPreviousExport }: Clues): boolean {
  const hadThisSize = previous !== undefined && sizeKey(previous) === sizeKey(size);
  return known.byName.some(({ scale }) => scale > 1) && !hadThisSize && !onPreviousExport;
}

/** Whether a search of the layers could improve on what is known of the picture's position. */
function isWorthSearchingLayers(clues: Clues): boolean {
  const { known, found, position, hints } = clues;
  if (found || known.byBytes || hints.afresh) return false;
  if (known.byName.length > 0)
    return !isNameConclusive(known) || known.byCloserName.length > 0 || hasGrownUnexplained(clues);
  return !baseItMayFill(clues) && !(hints.position === 'heed' && position);
}

/**
 * A search of the given kind, with the likeliest positions to try first. Undefined if the picture cannot be decoded.
 */
function questionAbout(clues: Clues, asks: keyof SearchResults): Question | undefined {
  const { picture, known, position, size, hints, pieces, previous } = clues;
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
    pixelSize: hints.pixelSize,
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
export function nextRequestFor(clues: Clues, tiles: readonly ReferenceTile[]): MatchRequest | undefined {
  const { folder, picture, hints, known, found } = clues;
  const image = folder.image(picture.name, picture.dir);
  const requestIfNew = (
    question: Question | undefined,
    references: readonly ReferenceTile[],
  ): MatchRequest | undefined =>
    question && !image[question.asks] ? { tiles: references, queries: [question] } : undefined;
  const isStated = hints.span || (hints.asBefore && !known.byNewName) || hints.fillsBase === 'by-its-name';
  if (isStated || (found && !found.sibling)) return undefined;

  const onTiles = requestIfNew(firstQuestion(clues), tiles);
  if (onTiles || !isWorthSearchingLayers(clues)) return onTiles;
  const layers = layersToSearch(clues);
  const onLayers = layers.length > 0 ? requestIfNew(questionAbout(clues, 'onLayers'), layers) : undefined;
  if (onLayers || clues.onLayer) return onLayers;
  // The name may have been used again for a tile that is beyond the reach of the quick search.
  const mayBeReused = known.byName.some((each) => !isOfCanvas(each) && !isTrustedByName(each));
  return mayBeReused ? requestIfNew(questionAbout(clues, 'anywhere'), tiles) : undefined;
}
