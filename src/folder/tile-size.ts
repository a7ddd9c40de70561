// Finds the width and height of the base tile, which its world file does not give. They come from its image, or from the
// "step" to a neighbouring tile: the distance from one's corner to the other's.

import { isDefined, majority } from '../common/collections.ts';
import { InputError } from '../common/errors.ts';
import { length, type Size, sizeKey } from '../geo/affine.ts';
import { roughly } from '../geo/decimal.ts';
import { BESIDE, dimensions, measure } from '../geo/measure.ts';
import {
  ALIGNMENT_TOLERANCE,
  type Axis,
  type Neighbour,
  nearest,
  relativePosition,
  SIDES,
  type Side,
  samePixelSize,
  sideOf,
  stepTo,
} from '../geo/neighbours.ts';
import type { Note } from '../notes/notes.ts';
import type { Folder } from './folder.ts';
import { describeMissingTile, tileSizeIfGap } from './missing-tile.ts';
import { type PlacedTile, ROUNDING, type Tile, tileHeader } from './tile.ts';
import type { TileFacts } from './tile-facts.ts';

export type Neighbours = Partial<Record<Side, Neighbour<PlacedTile>>>;

/** Where the base tile's width or height is taken from. */
export type SizeSource =
  /** The step to the neighbour on this side. */
  | { readonly from: Side; readonly tile: Tile }
  /** The image of a tile in the same column (for the width) or in the same row (for the height). */
  | { readonly from: 'column' | 'row'; readonly tile: Tile }
  /** The base tile's own image, or the sum of its segments' sizes. */
  | { readonly from: 'image' | 'segments'; readonly tile?: undefined };

export function isNeighbour(source: SizeSource): source is { from: Side; tile: Tile } {
  return source.from in BESIDE;
}

/** The base tile's width or height, and where it came from. */
export interface Extent {
  readonly source: SizeSource;
  /** The length in the tile's own pixels. */
  readonly pixels: number;
  /** The length in map units. */
  readonly distance: number;
  /** Whether the length could be checked against the size of an image. */
  readonly confirmed: boolean;
  /** A message that says why the length may be wrong, if there is reason to think so. */
  readonly doubt?: string;
}

const DIMENSION = { across: 'width', down: 'height' } as const;
const ADJECTIVE = { across: 'wide', down: 'high' } as const;
const OTHER_AXIS = { across: 'down', down: 'across' } as const;

/** An image and a step that differ by a smaller factor than this are explained by overlap, and not by rescaling. */
const MIN_RESCALING = 1.2;
/** The largest factor by which a tile is assumed to have been enlarged. */
const MAX_RESCALING = 16;
/** No tile is narrower than this, so a tile whose corner is nearer is another download of the same area. */
const MIN_STEP_PIXELS = 2;

/** How many times `part` goes into `whole`, to within a pixel. Undefined unless that is a whole number from 2 to 16. */
function multipleOf(whole: number, part: number): number | undefined {
  const times = Math.round(whole / part);
  return times >= 2 && times <= MAX_RESCALING && Math.abs(whole - times * part) <= 1 ? times : undefined;
}

/** Measures one base tile. `offers` lists the possible answers for an axis, and `settle` chooses one. */
export class TileSize {
  readonly neighbours: Neighbours;
  /** The size of the other tiles of its download. It is set only if the base's image is a whole multiple of that size. */
  private readonly siblingSize?: Size;

  constructor(
    private readonly folder: Folder,
    readonly base: TileFacts,
    /** Gives the size that the tile's segments add up to, which is the last resort. */
    private readonly sizeFromSegments: () => Size | undefined = () => undefined,
  ) {
    this.neighbours = nearest(
      base.tile.affine,
      folder.allCorners,
      (tile, side, step) => !this.mostlyOverlaps(tile, side, step),
    );
    this.siblingSize = this.siblingSizeIfEnlarged();
  }

  /**
   * Whether another tile overlaps the base by more than half, as another year's download may, and so is no neighbour.
   * A step that divides the image's size exactly does not count as overlap: it suggests that the image was enlarged.
   */
  private mostlyOverlaps(other: PlacedTile, side: Side, step: number): boolean {
    const axis = side === 'right' || side === 'left' ? 'across' : 'down';
    const isTooNearFor = (size: number): boolean => step < size / 2 && !multipleOf(size, step);
    const baseSize = this.base.header?.[DIMENSION[axis]];
    if (baseSize && !isTooNearFor(baseSize)) return false;
    const otherSize = this.imageSize(axis, other);
    if (otherSize) return isTooNearFor(otherSize);
    return baseSize !== undefined || step < MIN_STEP_PIXELS;
  }

  /** The size that most tiles of the same download have, if the base's image is 2, 3, … times as large; else undefined. */
  private siblingSizeIfEnlarged(): Size | undefined {
    const { header, tile } = this.base;
    if (!header) return undefined;
    const sizes = this.folder.siblingsOf(tile).map(tileHeader).filter(isDefined);
    const commonest = majority(sizes, sizeKey);
    const [size] = commonest;
    if (!size || commonest.length <= sizes.length / 2) return undefined;
    const factor = multipleOf(header.width, size.width);
    return factor && factor === multipleOf(header.height, size.height) ? size : undefined;
  }

  /** The size of the other tiles, with a doubt, if the base's image seems to have been enlarged; else undefined. */
  private extentFromSiblings(axis: Axis): Extent | undefined {
    const { header, tile } = this.base;
    if (!this.siblingSize || !header) return undefined;
    const doubt = `${tile.image} is ${dimensions(header)} pixels, but the other tiles are ${dimensions(this.siblingSize)}. It is assumed to cover the same area as one of them. If it was scaled and saved over itself, download it again.`;
    return this.extent(axis, { from: 'image' }, this.siblingSize[DIMENSION[axis]], true, doubt);
  }

  /** A length in the base's pixels, as text in map units: `1920 m`. */
  private formatLength(axis: Axis, pixels: number): string {
    return measure(pixels * length(this.base.tile.affine[axis]), this.base.crs?.unit);
  }

  private extent(axis: Axis, source: SizeSource, pixels: number, confirmed: boolean, doubt?: string): Extent {
    return { source, pixels, distance: pixels * length(this.base.tile.affine[axis]), confirmed, doubt };
  }

  /** Where another tile lies, as text to go before the base's name: `1920 m right of and 2880 m below`. */
  whereIs(other: PlacedTile): string {
    const { x, y } = relativePosition(this.base.tile.affine, other.affine);
    const parts: string[] = [];
    if (Math.abs(x) > ALIGNMENT_TOLERANCE)
      parts.push(`${this.formatLength('across', Math.abs(x))} ${BESIDE[x > 0 ? 'right' : 'left']}`);
    if (Math.abs(y) > ALIGNMENT_TOLERANCE)
      parts.push(`${this.formatLength('down', Math.abs(y))} ${BESIDE[y > 0 ? 'down' : 'up']}`);
    return parts.length > 0 ? parts.join(' and ') : 'at the same corner as';
  }

  /** The side to assume for a tile that the user picked: left or up if it lies there, and otherwise right or down. */
  sideFor(axis: Axis, tile: Tile): Side {
    const [forward, backward] = SIDES[axis];
    const side = sideOf(relativePosition(this.base.tile.affine, this.folder.place(tile).affine));
    return side === backward ? backward : forward;
  }

  /** The width or height of another tile's image, in the base's pixels. Undefined if it has no readable image. */
  private imageSize(axis: Axis, other: PlacedTile): number | undefined {
    const header = tileHeader(other);
    if (!header) return undefined;
    const size = (header[DIMENSION[axis]] * length(other.affine[axis])) / length(this.base.tile.affine[axis]);
    return Math.abs(size - Math.round(size)) < 1e-6 ? Math.round(size) : size;
  }

  /**
   * The width of the nearest image in the base's column, or the height of the nearest in its row. Undefined if no tile
   * there has an image and the same pixel size.
   */
  private extentFromRowOrColumn(axis: Axis): Extent | undefined {
    const { affine } = this.base.tile;
    const withImages = nearest(affine, this.folder.cornersWithImages);
    const [closest] = SIDES[OTHER_AXIS[axis]]
      .map((side) => withImages[side])
      .filter(isDefined)
      .filter(({ tile }) => samePixelSize(affine, tile.affine, axis))
      .sort((a, b) => a.step - b.step);
    const size = closest && this.imageSize(axis, closest.tile);
    if (!size) return undefined;
    return this.extent(axis, { from: axis === 'across' ? 'column' : 'row', tile: closest.tile }, size, true);
  }

  /** Whether the step to the neighbour on this side shows that the base's image was scaled and saved over itself. */
  private showsRescaling(axis: Axis, side: Side): boolean {
    const { tile: base, header } = this.base;
    const { tile: neighbour, step } = this.neighbours[side] ?? {};
    if (!header || !neighbour || !step || !samePixelSize(base.affine, neighbour.affine, axis)) return false;
    const otherAxis = OTHER_AXIS[axis];
    const baseSize = header[DIMENSION[axis]];
    const baseOtherSize = header[DIMENSION[otherAxis]];
    const factor = baseSize / step;
    if (Math.max(factor, 1 / factor) < MIN_RESCALING) return false;

    // It is certain if the neighbour's image fills the step, and differs by the same factor along the other axis too.
    const neighbourSize = this.imageSize(axis, neighbour);
    const neighbourOtherSize = this.imageSize(otherAxis, neighbour);
    const fillsStep = neighbourSize && Math.abs(neighbourSize - step) <= ROUNDING;
    if (fillsStep && neighbourOtherSize && Math.abs(neighbourOtherSize * factor - baseOtherSize) <= 1) return true;

    const isEnlargedFrom = (size: number, original = 0): boolean =>
      factor > 1.5 && Math.abs(size - Math.round(factor) * original) <= 1;
    if (!isEnlargedFrom(baseSize, step)) return false;
    if (side === SIDES[axis][0]) return true;
    // A tile to the left or above may just be narrow, at the edge of the download, so the other axis must agree.
    return SIDES[otherAxis].some((otherSide) => isEnlargedFrom(baseOtherSize, this.neighbours[otherSide]?.step));
  }

  /** The error for a tile that was chosen as the neighbour on one side, but does not lie there. */
  private wrongSideError(side: Side, chosen: PlacedTile): InputError {
    const base = this.base.tile;
    const isBase = chosen.file === base.file && chosen.dir.path === base.dir.path;
    const cause = isBase ? 'is the base itself' : `lies ${this.whereIs(chosen)} ${base.name}`;
    const actual = this.neighbours[side]?.tile;
    const advice = actual ? `The tile ${BESIDE[side]} it is ${actual.name}.` : `No tile here lies ${BESIDE[side]} it.`;
    return new InputError(`${chosen.file} ${cause}, so it is not the tile ${BESIDE[side]} the base. ${advice}`);
  }

  /** The doubt about a step of `step` pixels to a neighbour. `contradiction` is a clause that says what disagrees with it. */
  private doubtAboutStep(axis: Axis, side: Side, neighbour: PlacedTile, step: number, contradiction: string): string {
    const doubt = `${neighbour.file} is ${this.formatLength(axis, step)} ${BESIDE[side]} the base, but ${contradiction}.`;
    const nearestTile = this.neighbours[side]?.tile;
    if (nearestTile && nearestTile.file !== neighbour.file) return `${doubt} ${nearestTile.name} is nearer.`;
    if (!this.showsRescaling(axis, side)) return doubt;
    return `${doubt} If that image was scaled and saved over itself, download it again.`;
  }

  /**
   * The size given by the step to a neighbour, with a doubt if an image or the other tiles' positions contradict it.
   * Throws `InputError` if the neighbour is not on that side.
   */
  private extentFromStep(axis: Axis, side: Side, neighbour: PlacedTile): Extent {
    const { tile: base, header } = this.base;
    const source = { from: side, tile: neighbour };
    const position = relativePosition(base.affine, neighbour.affine);
    if (sideOf(position) !== side) throw this.wrongSideError(side, neighbour);
    const step = stepTo(position, side);
    const withDoubt = (contradiction: string): Extent =>
      this.extent(axis, source, step, true, this.doubtAboutStep(axis, side, neighbour, step, contradiction));

    const fromRowOrColumn = header ? undefined : this.extentFromRowOrColumn(axis);
    const imageSize = header?.[DIMENSION[axis]] ?? fromRowOrColumn?.pixels;
    if (!imageSize) {
      const neighbourSize = this.imageSize(axis, neighbour);
      const realSize = tileSizeIfGap(base.affine, neighbour.affine, axis, step, neighbourSize, this.folder.allCorners);
      if (realSize) return withDoubt(describeMissingTile(this.formatLength(axis, realSize)));
      const confirmed = side === SIDES[axis][0] && Math.abs((neighbourSize ?? 0) - step) <= ALIGNMENT_TOLERANCE;
      return this.extent(axis, source, step, confirmed);
    }
    // World files are rounded and image sizes are not, so if the two agree, the image has the exact figure.
    if (Math.abs(step - imageSize) <= ROUNDING) {
      const doubt = this.siblingSize
        ? `${base.image} reaches ${neighbour.file}, but is a multiple of the other tiles' size, so one may be missing between them.`
        : undefined;
      return this.extent(axis, source, imageSize, true, doubt);
    }
    const image = fromRowOrColumn
      ? `${fromRowOrColumn.source.tile?.image}, in the same ${fromRowOrColumn.source.from},`
      : base.image;
    return withDoubt(
      `${image} is ${this.formatLength(axis, imageSize)} ${ADJECTIVE[axis]} (${roughly(imageSize)} pixels)`,
    );
  }

  /** The size given by the base's own image, or by its segments. Undefined if there is no such size. */
  private extentFromOwnImages(axis: Axis, source: SizeSource): Extent | undefined {
    const fromSiblings = source.from === 'image' ? this.extentFromSiblings(axis) : undefined;
    if (fromSiblings) return fromSiblings;
    const size = source.from === 'segments' ? this.sizeFromSegments() : this.base.header;
    const pixels = size?.[DIMENSION[axis]];
    return pixels ? this.extent(axis, source, pixels, true) : undefined;
  }

  /** The base's width or height according to one source. Throws `InputError` if that source cannot give it. */
  measure(axis: Axis, source: SizeSource): Extent {
    if (isNeighbour(source)) return this.extentFromStep(axis, source.from, this.folder.place(source.tile));
    const extent = source.tile ? this.extentFromRowOrColumn(axis) : this.extentFromOwnImages(axis, source);
    if (extent) return extent;
    throw new InputError(
      `${this.base.tile.name} has no readable image to take its size from. Choose a neighbour instead.`,
    );
  }

  /** The size given by the nearest neighbour on one side, or undefined if there is no tile on that side. */
  private extentFromNeighbour(axis: Axis, side: Side): Extent | undefined {
    const tile = this.neighbours[side]?.tile;
    return tile && this.extentFromStep(axis, side, tile);
  }

  /** Yields the size according to each neighbour, and then to an image. Each is computed only when it is asked for. */
  private *allExtents(axis: Axis): Generator<Extent> {
    for (const side of SIDES[axis]) {
      const fromNeighbour = this.extentFromNeighbour(axis, side);
      if (fromNeighbour) yield fromNeighbour;
    }
    const fromImage = this.base.header ? this.measure(axis, { from: 'image' }) : this.extentFromRowOrColumn(axis);
    if (fromImage) yield fromImage;
  }

  /**
   * The size given by a neighbour that shows the base's image to have been rescaled. Undefined if none shows that, or if
   * the neighbour to the right or below agrees with the image.
   */
  private extentIfRescaled(axis: Axis): Extent | undefined {
    const side = SIDES[axis].find((candidate) => this.showsRescaling(axis, candidate));
    if (!side) return undefined;
    const forward = this.extentFromNeighbour(axis, SIDES[axis][0]);
    return forward && forward.doubt === undefined ? undefined : this.extentFromNeighbour(axis, side);
  }

  /** Every size that could be used for the base's width or height, with the most reliable first. */
  offers(axis: Axis): Extent[] {
    const extents = [...this.allExtents(axis)];
    if (this.extentIfRescaled(axis)) return extents.filter(({ source }) => isNeighbour(source));
    if (this.siblingSize) return extents.reverse();
    return [...extents.filter(({ doubt }) => !doubt), ...extents.filter(({ doubt }) => doubt)];
  }

  /**
   * The width or height to use: from `source` if the user chose one, or else from the first source that raises no doubt.
   * A doubtful size is used unasked only if the base's image was rescaled. Throws `InputError` if the size is unknown.
   */
  settle(axis: Axis, source: SizeSource | undefined): Extent {
    if (source) return this.measure(axis, source);
    const despiteImage = this.extentIfRescaled(axis) ?? this.extentFromSiblings(axis);
    if (despiteImage) return despiteImage;
    for (const extent of this.allExtents(axis)) {
      if (!extent.doubt) return extent;
    }
    const [doubtful] = this.offers(axis);
    if (!doubtful && this.sizeFromSegments()) return this.measure(axis, { from: 'segments' });
    const remedy = doubtful && ({ to: 'name-neighbour', with: `--${SIDES[axis][0]} TILE` } as const);
    throw new InputError(this.whyUnknown(axis, doubtful?.doubt), remedy);
  }

  /** The message that says why the base's width or height is unknown. `doubt` is the cause, if a size was rejected. */
  whyUnknown(axis: Axis, doubt?: string): string {
    const { tile } = this.base;
    const [forward, backward] = SIDES[axis];
    const imageProblem = tile.image ? `${tile.image} is damaged` : 'its image is not here';
    const cause = doubt ?? `no readable tile lies ${BESIDE[forward]} or ${BESIDE[backward]} it, and ${imageProblem}.`;
    const unreadable = this.folder.tiles.find((other) => this.folder.tryPlace(other) instanceof InputError);
    return (
      `Cannot tell how ${ADJECTIVE[axis]} ${tile.name} is: ${cause} Put its image or the adjacent tile's world file beside ` +
      `${tile.file}.` +
      (unreadable ? ` ${unreadable.file} may be that tile, but cannot be read.` : '')
    );
  }
}

/** The note about a width or height that is doubtful, or is not a whole number of pixels. */
function extentNotes({ source, pixels, doubt }: Extent): Note[] {
  const files = source.tile ? [source.tile.file] : [];
  if (doubt) return [{ kind: 'step', message: doubt, files }];
  if (Math.abs(pixels - Math.round(pixels)) <= ROUNDING || !isNeighbour(source)) return [];
  const message = `The step to ${files[0]} is ${roughly(pixels)} of the base's pixels, not a whole number. Check that the two tiles meet edge to edge.`;
  return [{ kind: 'fractional-step', message, files }];
}

/** The notes about the base tile's width and height. A doubt that applies to both is given once. */
export function sizeNotes(across: Extent, down: Extent): Note[] {
  const shareOneDoubt = across.doubt && across.doubt === down.doubt;
  const notes = (shareOneDoubt ? [across] : [across, down]).flatMap(extentNotes);
  if (across.confirmed && down.confirmed) return notes;
  const message =
    "No image confirms the tile's size, so a missing tile could go unnoticed. Keep the tile's image beside it to be sure.";
  return [...notes, { kind: 'size-unconfirmed', message, files: [] }];
}
