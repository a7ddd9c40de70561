// Works out which cell of a tile each image of one layer covers, from names, sizes, georeferencing and pixel matches.

import { groupBy, isDefined, majority, spread, unique } from '../common/collections.ts';
import { InputError, unlessError } from '../common/errors.ts';
import { LIMITS } from '../common/limits.ts';
import { listNames } from '../common/text.ts';
import { headerOf, tryHeader } from '../folder/directory.ts';
import type { Folder } from '../folder/folder.ts';
import { gdalViewOf } from '../folder/gdal-view.ts';
import type { PlacedTile } from '../folder/tile.ts';
import type { NamedImage, NamedRole } from '../folder/tile-names.ts';
import { sizeKey } from '../geo/affine.ts';
import { withinAPixel } from '../geo/fit.ts';
import {
  equalLayout,
  type Grid,
  type GridPosition,
  gridLabel,
  gridOf,
  gridText,
  squareGrid,
  windowAt,
} from '../geo/layout.ts';
import { relativePosition } from '../geo/neighbours.ts';
import { isPlainScale, PLAIN_SCALES, sameScale } from '../geo/scale.ts';
import { placeWindow } from '../geo/window.ts';
import type { Numbering } from '../names/schemes/scheme.ts';
import type { Note } from '../notes/notes.ts';
import type { Guess } from '../raster/match/locate.ts';
import type { Base } from './cell.ts';
import type { ArrangedImages } from './cells.ts';
import {
  type Conclusion,
  chooseArrangement,
  type EvidenceKind,
  findArrangement,
  isPlacedOnWindow,
} from './choose-arrangement.ts';
import { optionsFor, optionsText } from './reading-options.ts';
import {
  type Arrangement,
  type KnownLayout,
  type Piece,
  possibleArrangements,
  scaleFromPositions,
  windowOfPiece,
} from './readings.ts';

/** The grid that is used when neither the file names nor the user give one. */
export const DEFAULT_GRID = squareGrid(4);

/** A group of images whose cells cannot be decided from the evidence. */
export interface UnplacedPieces {
  readonly tile: PlacedTile;
  readonly pieces: readonly Piece[];
  readonly verdict: Conclusion;
  /** True if the pieces' sizes fill the tile, but their georeferencing gives several of them the same position. */
  readonly misplaced: boolean;
}

/** The outcome for one layer's images. Either `arranged` or `unsettled` is set. */
export interface ArrangeResult {
  readonly arranged?: ArrangedImages;
  readonly unsettled?: UnplacedPieces;
  readonly notes: readonly Note[];
  /** The pieces that a pixel match could help to place, and the scales at which to search for them. */
  readonly toMatch?: {
    readonly pieces: readonly { file: string; guesses: readonly Guess[] }[];
    readonly scales: readonly number[];
  };
}

/** This many pieces are enough to tell any two arrangements apart, even if some of them are featureless. */
const MAX_PIECES_TO_MATCH = 12;
const MAX_SUGGESTED_LAYOUTS = 3;

/** Gathers each image's size, georeferencing and pixel match. */
function piecesOf(folder: Folder, images: readonly NamedImage[]): Piece[] {
  const { dir } = folder;
  return images.map(({ file, numbers }) => {
    const { hasPosition, asPiece } = folder.image(file);
    const size = unlessError(tryHeader(dir, file));
    return {
      file,
      numbers,
      size,
      placed: hasPosition ? gdalViewOf(dir, file, size).affine : undefined,
      pixelMatch: asPiece?.found,
    };
  });
}

/**
 * Puts each image in the cell of an equal grid that its name gives. Throws `InputError` if that is outside the grid.
 */
function arrangeInEqualCells(base: Base, images: readonly NamedImage[], grid: Grid): ArrangedImages {
  const { scheme } = images[0] as NamedImage;
  const [order] = scheme.orders;
  const positions = images.map(({ file, numbers }) => {
    const { col, row } = order.at(numbers, grid[order.runsAcross ?? 'columns']);
    if (col <= grid.columns && row <= grid.rows) return { col, row: order.rowsFromBottom ? grid.rows + 1 - row : row };
    throw new InputError(
      `${file} is column ${col}, row ${row}, outside a ${gridLabel(grid)} grid. Give a larger divisor.`,
    );
  });
  return {
    images,
    positions,
    order,
    layout: equalLayout(base.size, grid),
    how: scheme.kind === 'own' ? 'Identified by its names' : `Identified by the pattern ${order.pattern}`,
  };
}

/** Puts the images in the cells of an arrangement. If `settledBy` is undefined, the result is described as a guess. */
function applyArrangement(
  images: readonly NamedImage[],
  { order, layout, positions, scale, cut, overlap }: Arrangement,
  settledBy?: EvidenceKind,
): ArrangedImages {
  const paddingText = cut === 'padded' ? ', padded' : '';
  const cutText = overlap > 0 ? `, sharing ${overlap} pixels` : paddingText;
  const orderText = order.pattern ?? (images[0]?.role === 'era' ? 'the whole tile' : 'named');
  return {
    images,
    positions,
    order,
    layout,
    scale: cut === 'equal' ? undefined : scale,
    how: `Identified as ${orderText}${cutText}, ${settledBy ? `by its ${settledBy}` : 'a guess'}`,
  };
}

/**
 * Arranges segments that are named in this tool's own scheme, which states the grid. Images of equal size go in
 * equal cells, unless their georeferencing or a given overlap shows that they were cut differently.
 */
function arrangeOwnSegments(
  folder: Folder,
  base: Base,
  images: readonly NamedImage[],
  known: KnownLayout & { grid: Grid },
): ArrangedImages {
  const inEqualCells = arrangeInEqualCells(base, images, known.grid);
  const sizes = images.map(({ file }) => unlessError(tryHeader(folder.dir, file))).filter(isDefined);
  const [size] = sizes;
  const areSameSize = sizes.every((other) => sizeKey(other) === sizeKey(size ?? other));
  const suitsEqualCells =
    size &&
    areSameSize &&
    known.overlap === undefined &&
    isPlainScale((size.width * known.grid.columns) / base.size.width);
  if (suitsEqualCells) {
    // This is by far the most common case, so only the first segment's georeferencing is read.
    const geoTransform = piecesOf(folder, images.slice(0, 1))[0]?.placed;
    if (!geoTransform) return inEqualCells;
    const firstWindow = windowAt(inEqualCells.layout, inEqualCells.positions[0] as GridPosition);
    if (isPlacedOnWindow(base, firstWindow, size, geoTransform)) return inEqualCells;
  }

  const pieces = piecesOf(folder, images).map((piece) => ({ ...piece, pixelMatch: undefined }));
  const isCredible = ({ cut, overlap, scale, positions, layout }: Arrangement): boolean => {
    if (cut === 'padded' && overlap > (known.overlap ?? 0)) return false;
    if (!suitsEqualCells || cut === 'equal') return true;
    if (cut === 'padded') return false;
    if (overlap > 0) {
      // A wrong pixel size in the world files looks just like overlap, until the last piece runs past the tile.
      return positions.some(
        ({ col, row }) => (col > 1 && col === layout.columns.length) || (row > 1 && row === layout.rows.length),
      );
    }
    return isPlainScale(scale) && positions.some(({ col, row }) => col * row > 1);
  };
  const candidates = possibleArrangements(base, pieces, [inEqualCells.order], known).filter(isCredible);
  const { readings, settledBy } = chooseArrangement(base, pieces, candidates, known);
  const [likeliest] = readings;
  const overridesEqualCells =
    settledBy === 'georeferencing' || (settledBy && (!areSameSize || known.overlap !== undefined));
  if (likeliest && overridesEqualCells && likeliest.cut !== 'equal')
    return applyArrangement(images, likeliest, settledBy);
  if (!known.overlap || !size) return inEqualCells;
  throw new InputError(
    `${listNames(images.map(({ file }) => file))} do not add up to ${base.tile.name} with an overlap of ${known.overlap}. Check the overlap.`,
    { to: 'give-pixel-size' },
  );
}

/**
 * A note if images that are stretched over equal cells differ in size by one pixel, which shows that they were cut
 * on whole pixels. Larger differences are reported elsewhere, as `misfit`.
 */
function stretchNotes({ dir }: Folder, { images, scale }: ArrangedImages): Note[] {
  if (scale) return [];
  const sizes = images.map(({ file }) => headerOf(dir, file)).filter(isDefined);
  const [first] = sizes;
  if (!first) return [];
  const areSameSize = sizes.every((size) => sizeKey(size) === sizeKey(first));
  if (areSameSize || !sizes.every((size) => withinAPixel(size, first))) return [];
  const files = images.map(({ file }) => file);
  const message = `${listNames(files)} differ in size by a pixel, and nothing shows just where they were cut. Each is stretched over its cell, and so may be up to a pixel out.`;
  return [{ kind: 'stretched', message, files }];
}

/**
 * Guesses a square grid for pieces that fit no arrangement. People may export only some cells, so the grid can be
 * larger than the highest number in the names. `filled` is true if every cell has a piece.
 */
function guessGrid(base: Base, pieces: readonly Piece[], order: Numbering): { grid: Grid; filled: boolean } {
  const inOneLine = pieces.map(({ numbers }) => order.at(numbers, 1));
  const leastCellCount = Math.max(...inOneLine.map(({ col, row }) => col * row));
  const cellsPerLine = Math.ceil(Math.sqrt(leastCellCount));
  const cells = pieces.map(({ numbers }) => order.at(numbers, cellsPerLine));
  const highest = Math.max(...cells.map(({ col, row }) => Math.max(col, row)));
  const filled = highest > 1 && unique(cells.map(({ col, row }) => `${col},${row}`)).length === highest ** 2;
  const piecesAcross = Math.round(base.size.width / (pieces[0]?.size?.width ?? Infinity));
  const guess = piecesAcross > 1 && piecesAcross >= highest ? piecesAcross : Math.max(highest, DEFAULT_GRID.columns);
  return { grid: squareGrid(filled ? highest : guess), filled };
}

/** Throws `InputError` if a file name has the number 0 where the user's pattern counts from 1. */
function rejectZeroIndex(images: readonly NamedImage[], order: Numbering): void {
  const zero = images.find(({ numbers }) =>
    Object.values(order.at(numbers, LIMITS.divisor)).some((value) => value < 1),
  );
  if (!zero) return;
  const fields = order.runsAcross ? '{i0}' : '{row0} and {col0}';
  throw new InputError(
    `${zero.file} has a number 0, but the pattern ${order.pattern} counts from 1. To count from 0, use ${fields}.`,
  );
}

/**
 * The notes for pieces that were placed by the user's `--pattern`: pixels contradict the pattern, the divisor had to
 * be counted or guessed, or several layouts fit.
 */
function patternNotes(
  base: Base,
  files: readonly string[],
  grid: Grid,
  { readings, settledBy, contradicted }: Conclusion,
  known: KnownLayout,
  fillsGrid: boolean,
): Note[] {
  const hasArrangement = readings.length > 0;
  if (contradicted) {
    return [
      {
        kind: 'unsure-layout',
        message: `The pixels of ${listNames(files)} are not where the pattern puts them. Check the pattern.`,
        remedy: { to: 'place' },
        files,
      },
    ];
  }
  const isDivisorInferred = settledBy ? settledBy === 'sizes' : !fillsGrid || !hasArrangement;
  if (!known.grid && isDivisorInferred) {
    const isCounted = settledBy !== undefined || fillsGrid;
    const why = isCounted ? 'they fill that grid' : 'that is a guess, as they do not fill a grid';
    const message = `The names of ${listNames(files)} give no divisor. ${gridText(grid)} is used: ${why}.`;
    return [
      { kind: isCounted ? 'divisor-counted' : 'divisor-guessed', message, files, remedy: { to: 'give-divisor' } },
    ];
  }
  if (settledBy || !hasArrangement) return [];
  const suggestions = readings
    .slice(0, MAX_SUGGESTED_LAYOUTS)
    .map((arrangement) => optionsText({ ...optionsFor(arrangement, base.tile, true), pattern: undefined }));
  const message = `The sizes of ${listNames(files)} do not show how they were cut: they may be padded, overlap, or be only some of the pieces. The likeliest way is used.`;
  return [{ kind: 'unsure-layout', message, files, remedy: { to: 'give-layout', with: suggestions.join(', or ') } }];
}

/** Whether two pieces have the same top-left corner, as happens when each gets a copy of the tile's world file. */
function areStacked(base: Base, pieces: readonly Piece[]): boolean {
  const corners = pieces.map(({ placed }) => placed && relativePosition(base.tile.affine, placed)).filter(isDefined);
  return unique(corners.map(({ x, y }) => `${Math.round(x)},${Math.round(y)}`)).length < corners.length;
}

/**
 * The positions that the arrangements give a piece, to be tested by a pixel match. A position is labelled with its
 * pattern only if no other arrangement shares it, since a shared one confirms none of them.
 */
function guessesFor(base: Base, { size, numbers }: Piece, index: number, { readings }: Conclusion): Guess[] {
  if (!size || numbers.length === 0) return [];
  const byWindow = groupBy(readings, (arrangement) => JSON.stringify(windowOfPiece(arrangement, index)));
  return [...byWindow.values()].map((sharing) => {
    const arrangement = sharing[0] as Arrangement;
    return {
      affine: placeWindow(base.tile.affine, windowOfPiece(arrangement, index), size, 'exact'),
      label: sharing.length === 1 ? arrangement.order.pattern : undefined,
    };
  });
}

/**
 * Sorts undecided arrangements so that the numbering which pixel matches confirmed for other pieces in this folder
 * is offered first. The choice stays undecided.
 */
function withSettledOrderFirst({ evidence }: Folder, verdict: Conclusion): Conclusion {
  if (verdict.settledBy) return verdict;
  const confirmedPatterns = [...evidence.searchResults.values()]
    .map(({ asPiece }) => asPiece?.guessed)
    .filter(isDefined);
  const [commonest] = majority(confirmedPatterns, String);
  const priority = ({ order }: Arrangement): number => Number(commonest !== undefined && order.pattern === commonest);
  return { ...verdict, readings: verdict.readings.toSorted((a, b) => priority(b) - priority(a)) };
}

/** A group of pieces that another program named, with what has been concluded about them. */
interface ForeignPieces {
  readonly base: Base;
  readonly pieces: readonly Piece[];
  readonly role: NamedRole;
  readonly verdict: Conclusion;
  readonly stacked: boolean;
}

/** Whether some piece is georeferenced, although georeferencing did not confirm the arrangement. */
function hasConflictingPosition({ pieces, verdict }: ForeignPieces): boolean {
  return verdict.settledBy !== 'georeferencing' && pieces.some(({ placed }) => placed);
}

/** Pieces that another program named are placed by the likeliest arrangement, unless one of these reasons holds. */
const REASONS_NOT_TO_PLACE: readonly { name: string; example: string; holds(group: ForeignPieces): boolean }[] = [
  {
    name: 'nothing settles the order',
    example: 'T_1_2 and T_2_1 of one size, with no pixels to compare',
    holds: ({ verdict }) => !verdict.settledBy,
  },
  {
    name: 'a picture that is named after a whole tile is georeferenced somewhere else',
    example: 'K1942-A-1.jpg, placed over A-1 and B-1',
    holds: (group) => group.role === 'era' && hasConflictingPosition(group),
  },
  {
    name: 'the pieces lie side by side at another scale than their sizes suggest',
    example: 'four slices of a 2×2 canvas, each a whole tile, that are named after its first tile',
    holds(group) {
      const scale = scaleFromPositions(group.base, group.pieces);
      const suggested = group.verdict.readings[0]?.scale ?? 0;
      return scale !== undefined && !sameScale(scale, suggested) && !group.stacked && hasConflictingPosition(group);
    },
  },
];

/** Finds the cell of each image of one layer, or reports the images as unsettled if the evidence is not enough. */
export function arrange(folder: Folder, base: Base, images: readonly NamedImage[], known: KnownLayout): ArrangeResult {
  const { scheme, role } = images[0] as NamedImage;
  if (scheme.kind === 'own' && known.grid) {
    const arranged = arrangeOwnSegments(folder, base, images, { ...known, grid: known.grid });
    return { arranged, notes: stretchNotes(folder, arranged) };
  }
  const [order] = scheme.orders;
  if (scheme.kind === 'pattern') rejectZeroIndex(images, order);

  const pieces = piecesOf(folder, images);
  const verdict = withSettledOrderFirst(folder, findArrangement(base, pieces, scheme.orders, known));
  const { settledBy } = verdict;
  const [arrangement] = verdict.readings;
  const files = pieces.map(({ file }) => file);
  // Even if another program's names and the sizes agree, these may be pieces of a canvas, or of a corner of the tile.
  const worthSearching =
    settledBy !== 'georeferencing' && (!settledBy || role === 'piece') && pieces.some(({ placed }) => !placed);
  const toMatch = worthSearching
    ? {
        pieces: spread([...pieces.entries()], MAX_PIECES_TO_MATCH).map(([i, piece]) => ({
          file: piece.file,
          guesses: guessesFor(base, piece, i, verdict),
        })),
        scales: unique([...verdict.readings.map(({ scale }) => scale), ...PLAIN_SCALES]),
      }
    : undefined;

  if (scheme.kind === 'pattern') {
    const guess = guessGrid(base, pieces, order);
    const arranged = arrangement
      ? applyArrangement(images, arrangement, settledBy)
      : arrangeInEqualCells(base, images, known.grid ?? guess.grid);
    return {
      arranged,
      toMatch,
      notes: patternNotes(base, files, gridOf(arranged.layout), verdict, known, guess.filled),
    };
  }
  const stacked = areStacked(base, pieces);
  const isInDoubt = REASONS_NOT_TO_PLACE.some(({ holds }) => holds({ base, pieces, role, verdict, stacked }));
  if (arrangement && !isInDoubt)
    return { arranged: applyArrangement(images, arrangement, settledBy), toMatch, notes: [] };
  const misplaced = stacked && arrangement?.reachesEdges === true;
  return { unsettled: { tile: base.tile, pieces, verdict, misplaced }, toMatch, notes: [] };
}
