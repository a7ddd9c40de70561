// From one layer's images to their cells, by whatever evidence it takes.

import { groupBy, majority, spread, unique } from '../common/collections.ts';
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
  findArrangement,
  isPlacedOnWindow,
  type EvidenceKind,
} from './choose-arrangement.ts';
import { optionsFor, optionsText } from './reading-options.ts';
import {
  type KnownLayout,
  type Piece,
  possibleArrangements,
  type Reading,
  scaleFromPositions,
  windowOfPiece,
} from './readings.ts';

export const USUAL_GRID = squareGrid(4);

/** Images that the evidence does not place. */
export interface Unsettled {
  readonly tile: PlacedTile;
  readonly pieces: readonly Piece[];
  readonly verdict: Conclusion;
  /** Their sizes fill the tile, but their georeferencing piles them on one spot. */
  readonly misplaced: boolean;
}

export interface ArrangeResult {
  readonly arranged?: ArrangedImages;
  readonly unsettled?: Unsettled;
  readonly notes: readonly Note[];
  /** Pieces whose pixels are worth a look, and the scales to look at. */
  readonly toMatch?: {
    readonly pieces: readonly { file: string; guesses: readonly Guess[] }[];
    readonly scales: readonly number[];
  };
}

/** Enough to tell any two readings apart, even if some are of blank ground. */
const MAX_PIECES_TO_MATCH = 12;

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

function arrangeInEqualCells(base: Base, images: readonly NamedImage[], grid: Grid): ArrangedImages {
  const {
    scheme: {
      kind,
      orders: [order],
    },
  } = images[0] as NamedImage;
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
    how: kind === 'own' ? 'Identified by its names' : `Identified by the pattern ${order.pattern}`,
  };
}

function applyArrangement(
  images: readonly NamedImage[],
  { order, layout, positions, scale, cut, overlap }: Reading,
  by?: EvidenceKind,
): ArrangedImages {
  const padded = cut === 'padded' ? ', padded' : '';
  const way = overlap > 0 ? `, sharing ${overlap} pixels` : padded;
  const as = order.pattern ?? (images[0]?.role === 'era' ? 'the whole tile' : 'named');
  return {
    images,
    positions,
    order,
    layout,
    scale: cut === 'equal' ? undefined : scale,
    how: `Identified as ${as}${way}, ${by ? `by its ${by}` : 'a guess'}`,
  };
}

/** Our own names give the grid. Equal images are equal cells, unless georeferencing shows them to have been cut otherwise. */
function arrangeOwnSegments(
  folder: Folder,
  base: Base,
  images: readonly NamedImage[],
  known: KnownLayout & { grid: Grid },
): ArrangedImages {
  const equal = arrangeInEqualCells(base, images, known.grid);
  const sizes = images.flatMap(({ file }) => unlessError(tryHeader(folder.dir, file)) ?? []);
  const [size] = sizes;
  const alike = sizes.every((each) => sizeKey(each) === sizeKey(size ?? each));
  const plain =
    size && alike && known.overlap === undefined && isPlainScale((size.width * known.grid.columns) / base.size.width);
  if (plain) {
    // The usual case by far, so one segment speaks for all.
    const [{ placed } = {}] = piecesOf(folder, images.slice(0, 1));
    if (!placed || isPlacedOnWindow(base, windowAt(equal.layout, equal.positions[0] as GridPosition), size, placed))
      return equal;
  }

  const pieces = piecesOf(folder, images).map((piece) => ({ ...piece, pixelMatch: undefined }));
  const credible = ({ cut, overlap, scale, positions, layout }: Reading): boolean => {
    if (cut === 'padded' && overlap > (known.overlap ?? 0)) return false;
    if (!plain || cut === 'equal') return true;
    // A wrong pixel size in the world files looks just like overlap, until the last piece runs past the tile.
    const hasLast = positions.some(
      ({ col, row }) => (col > 1 && col === layout.columns.length) || (row > 1 && row === layout.rows.length),
    );
    return (
      cut !== 'padded' &&
      (overlap > 0 ? hasLast : isPlainScale(scale) && positions.some(({ col, row }) => col * row > 1))
    );
  };
  const {
    readings: [arrangement],
    settledBy: by,
  } = chooseArrangement(base, pieces, possibleArrangements(base, pieces, [equal.order], known).filter(credible), known);
  const stands = by === 'georeferencing' || (by && (!alike || known.overlap !== undefined));
  if (arrangement && stands && arrangement.cut !== 'equal') return applyArrangement(images, arrangement, by);
  if (!known.overlap || !size) return equal;
  throw new InputError(
    `${listNames(images.map(({ file }) => file))} do not add up to ${base.tile.name} with an overlap of ${known.overlap}. Check the overlap.`,
    { to: 'give-pixel-size' },
  );
}

/** Sizes that differ by a pixel show a cut on whole pixels. Greater differences are a misfit. */
function stretchNotes({ dir }: Folder, { images, scale }: ArrangedImages): Note[] {
  const sizes = scale ? [] : images.flatMap(({ file }) => headerOf(dir, file) ?? []);
  const [first] = sizes;
  if (
    !first ||
    sizes.every((size) => sizeKey(size) === sizeKey(first)) ||
    !sizes.every((size) => withinAPixel(size, first))
  )
    return [];
  const files = images.map(({ file }) => file);
  const message = `${listNames(files)} differ in size by a pixel, and nothing shows just where they were cut. Each is stretched over its cell, and so may be up to a pixel out.`;
  return [{ kind: 'stretched', message, files }];
}

/** For pieces that fit no arrangement. People export only some cells, so the highest number seen may fall short of N. */
function guessGrid(base: Base, pieces: readonly Piece[], order: Numbering): { grid: Grid; filled: boolean } {
  const side = Math.ceil(
    Math.sqrt(Math.max(...pieces.map(({ numbers }) => order.at(numbers, 1)).map(({ col, row }) => col * row))),
  );
  const cells = pieces.map(({ numbers }) => order.at(numbers, side));
  const highest = Math.max(...cells.map(({ col, row }) => Math.max(col, row)));
  const filled = highest > 1 && unique(cells.map(({ col, row }) => `${col},${row}`)).length === highest ** 2;
  const ratio = Math.round(base.size.width / (pieces[0]?.size?.width ?? Infinity));
  const guess = ratio > 1 && ratio >= highest ? ratio : Math.max(highest, USUAL_GRID.columns);
  return { grid: squareGrid(filled ? highest : guess), filled };
}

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

function patternNotes(
  base: Base,
  files: readonly string[],
  grid: Grid,
  { readings, settledBy: by, contradicted }: Conclusion,
  known: KnownLayout,
  filled: boolean,
): Note[] {
  const [first] = readings;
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
  if (!known.grid && (by === 'sizes' || !by) && (by || !filled || !first)) {
    const sure = Boolean(by) || filled;
    const why = sure ? 'they fill that grid' : 'that is a guess, as they do not fill a grid';
    const message = `The names of ${listNames(files)} give no divisor. ${gridText(grid)} is used: ${why}.`;
    return [{ kind: sure ? 'divisor-counted' : 'divisor-guessed', message, files, remedy: { to: 'give-divisor' } }];
  }
  if (by || !first) return [];
  const ways = readings
    .slice(0, 3)
    .map((arrangement) => optionsText({ ...optionsFor(arrangement, base.tile, true), pattern: undefined }));
  const message = `The sizes of ${listNames(files)} do not show how they were cut: they may be padded, overlap, or be only some of the pieces. The likeliest way is used.`;
  return [{ kind: 'unsure-layout', message, files, remedy: { to: 'give-layout', with: ways.join(', or ') } }];
}

/** As when each was given a copy of the tile's world file. */
function areStacked(base: Base, pieces: readonly Piece[]): boolean {
  const corners = pieces.flatMap(({ placed }) => (placed ? relativePosition(base.tile.affine, placed) : []));
  return unique(corners.map(({ x, y }) => `${Math.round(x)},${Math.round(y)}`)).length < corners.length;
}

/** Where each arrangement puts a piece. A place that several share bears out none of them. */
function guessesFor(base: Base, { size, numbers }: Piece, index: number, { readings }: Conclusion): Guess[] {
  const byPlace = groupBy(readings, (arrangement) => JSON.stringify(windowOfPiece(arrangement, index)));
  return [...byPlace.values()].flatMap(([arrangement, other]) =>
    size && arrangement && numbers.length > 0
      ? {
          affine: placeWindow(base.tile.affine, windowOfPiece(arrangement, index), size, 'exact'),
          label: other ? undefined : arrangement.order.pattern,
        }
      : [],
  );
}

/** The order that pixels bore out for other pieces here is offered first. It settles nothing. */
function withSettledOrderFirst({ evidence }: Folder, verdict: Conclusion): Conclusion {
  if (verdict.settledBy) return verdict;
  const [settled] = majority(
    [...evidence.searchResults.values()].flatMap(({ asPiece }) => asPiece?.guessed ?? []),
    String,
  );
  const isSettled = ({ order }: Reading): number => Number(settled !== undefined && order.pattern === settled);
  return { ...verdict, readings: verdict.readings.toSorted((a, b) => isSettled(b) - isSettled(a)) };
}

interface ForeignPieces {
  readonly base: Base;
  readonly pieces: readonly Piece[];
  readonly role: NamedRole;
  readonly verdict: Conclusion;
  readonly stacked: boolean;
}

function hasConflictingPosition({ pieces, verdict }: ForeignPieces): boolean {
  return verdict.settledBy !== 'georeferencing' && pieces.some(({ placed }) => placed);
}

/** Another program's pieces are placed by the first arrangement, unless one of these holds. */
const REASONS_NOT_TO_PLACE: readonly { name: string; example: string; holds(group: ForeignPieces): boolean }[] = [
  {
    name: 'nothing settles the order',
    example: 'T_1_2 and T_2_1 of one size, with no pixels to compare',
    holds: ({ verdict }) => !verdict.settledBy,
  },
  {
    name: 'an era has a position that is not its tile’s',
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
  const {
    readings: [arrangement],
    settledBy: by,
  } = verdict;
  const files = pieces.map(({ file }) => file);
  // What a foreign name and the sizes agree on may still be pieces of a canvas, or of a corner of the tile.
  const worthSearching = by !== 'georeferencing' && (!by || role === 'piece') && pieces.some(({ placed }) => !placed);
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
    const arranged = arrangement ? applyArrangement(images, arrangement, by) : arrangeInEqualCells(base, images, known.grid ?? guess.grid);
    return {
      arranged,
      toMatch,
      notes: patternNotes(base, files, gridOf(arranged.layout), verdict, known, guess.filled),
    };
  }
  const stacked = areStacked(base, pieces);
  const doubted = REASONS_NOT_TO_PLACE.some(({ holds }) => holds({ base, pieces, role, verdict, stacked }));
  if (arrangement && !doubted) return { arranged: applyArrangement(images, arrangement, by), toMatch, notes: [] };
  const misplaced = stacked && arrangement?.reachesEdges === true;
  return { unsettled: { tile: base.tile, pieces, verdict, misplaced }, toMatch, notes: [] };
}
