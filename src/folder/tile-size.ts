// The base's size along each axis: from a neighbour, or from its own image.

import { majority } from '../common/collections.ts';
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

/** What gives the base's size along an axis. */
export type SizeSource =
  /** The step to a neighbour. */
  | { readonly from: Side; readonly tile: Tile }
  /** The image of a tile above or below, for the width; or of one to either side, for the height. */
  | { readonly from: 'column' | 'row'; readonly tile: Tile }
  | { readonly from: 'image' | 'segments'; readonly tile?: undefined };

export function isNeighbour(source: SizeSource): source is { from: Side; tile: Tile } {
  return source.from in BESIDE;
}

/** The base's size along one axis. */
export interface Extent {
  readonly source: SizeSource;
  /** In its own pixels, and on the ground. */
  readonly pixels: number;
  readonly distance: number;
  /** Whether any tile's image bears it out. */
  readonly confirmed: boolean;
  /** Why this may not be the base's size. */
  readonly doubt?: string;
}

const SIDE_OF = { across: 'width', down: 'height' } as const;
const WIDE = { across: 'wide', down: 'high' } as const;
const CROSS = { across: 'down', down: 'across' } as const;
/** Tiles that overlap do so by less than this. */
const LEAST_RESCALING = 1.2;

/** No tile is scaled by more. */
const MOST_RESCALING = 16;
/** In pixels. No tile is narrower, so one that lies this near is another download of the same ground. */
const LEAST_STEP = 2;

/** How many times `part` goes into `whole`, if that is 2 or more and leaves no more than a pixel. */
function multipleOf(whole: number, part: number): number | undefined {
  const times = Math.round(whole / part);
  return times >= 2 && times <= MOST_RESCALING && Math.abs(whole - times * part) <= 1 ? times : undefined;
}

export class TileSize {
  readonly neighbours: Neighbours;
  /** The size that the tiles of its download have, where the base's image is a multiple of it. */
  private readonly fellowsSize?: Size;

  constructor(
    private readonly folder: Folder,
    readonly base: TileFacts,
    /** What its segments add up to, which is the last resort. */
    private readonly fromSegments: () => Size | undefined = () => undefined,
  ) {
    this.neighbours = nearest(
      base.tile.affine,
      folder.allCorners,
      (tile, side, step) => !this.mostlyOverlaps(tile, side, step),
    );
    this.fellowsSize = this.sizeItIsAMultipleOf();
  }

  /** As another year's tile does. A step that goes into the size just so many times shows a scaled image instead. */
  private mostlyOverlaps(other: PlacedTile, side: Side, step: number): boolean {
    const axis = side === 'right' || side === 'left' ? 'across' : 'down';
    const tooNear = (size: number): boolean => step < size / 2 && !multipleOf(size, step);
    const own = this.base.header?.[SIDE_OF[axis]];
    if (own && !tooNear(own)) return false;
    const theirs = this.imageSize(axis, other);
    return theirs ? tooNear(theirs) : own !== undefined || step < LEAST_STEP;
  }

  private sizeItIsAMultipleOf(): Size | undefined {
    const { header, tile } = this.base;
    const sizes = header ? this.folder.siblingsOf(tile).flatMap((fellow) => tileHeader(fellow) ?? []) : [];
    const usual = majority(sizes, sizeKey);
    const [size] = usual;
    const times = header && size && multipleOf(header.width, size.width);
    return times && times === multipleOf(header.height, size.height) && usual.length > sizes.length / 2
      ? size
      : undefined;
  }

  private asItsFellows(axis: Axis): Extent | undefined {
    const {
      fellowsSize,
      base: { header, tile },
    } = this;
    if (!fellowsSize || !header) return undefined;
    const doubt = `${tile.image} is ${dimensions(header)} pixels, but the other tiles are ${dimensions(fellowsSize)}, and it is taken to cover as much ground as they do. If it was scaled and saved over itself, download it again.`;
    return this.extent(axis, { from: 'image' }, fellowsSize[SIDE_OF[axis]], true, doubt);
  }

  private ground(axis: Axis, pixels: number): string {
    return measure(pixels * length(this.base.tile.affine[axis]), this.base.crs?.unit);
  }

  private extent(axis: Axis, source: SizeSource, pixels: number, confirmed: boolean, doubt?: string): Extent {
    return { source, pixels, distance: pixels * length(this.base.tile.affine[axis]), confirmed, doubt };
  }

  /** In words: `1920 m right of and 2880 m below`. */
  whereIs(other: PlacedTile): string {
    const { x, y } = relativePosition(this.base.tile.affine, other.affine);
    const parts = [
      Math.abs(x) > ALIGNMENT_TOLERANCE && `${this.ground('across', Math.abs(x))} ${BESIDE[x > 0 ? 'right' : 'left']}`,
      Math.abs(y) > ALIGNMENT_TOLERANCE && `${this.ground('down', Math.abs(y))} ${BESIDE[y > 0 ? 'down' : 'up']}`,
    ];
    return parts.filter(Boolean).join(' and ') || 'at the same corner as';
  }

  /** The side that a tile picked for an axis is taken to be on. */
  sideFor(axis: Axis, tile: Tile): Side {
    const side = sideOf(relativePosition(this.base.tile.affine, this.folder.place(tile).affine));
    return side === SIDES[axis][1] ? side : SIDES[axis][0];
  }

  /** The size of another tile's image, in the base's pixels. */
  private imageSize(axis: Axis, other: PlacedTile): number | undefined {
    const header = tileHeader(other);
    const size = header && (header[SIDE_OF[axis]] * length(other.affine[axis])) / length(this.base.tile.affine[axis]);
    return size && Math.abs(size - Math.round(size)) < 1e-6 ? Math.round(size) : size;
  }

  /** The nearest tile with an image in the base's column, which is as wide as the base; or in its row, as high. */
  private inLine(axis: Axis): Extent | undefined {
    const { affine } = this.base.tile;
    const found = nearest(affine, this.folder.cornersWithImages);
    const [closest] = SIDES[CROSS[axis]]
      .flatMap((side) => found[side] ?? [])
      .filter(({ tile }) => samePixelSize(affine, tile.affine, axis))
      .sort((a, b) => a.step - b.step);
    const size = closest && this.imageSize(axis, closest.tile);
    return size
      ? this.extent(axis, { from: axis === 'across' ? 'column' : 'row', tile: closest.tile }, size, true)
      : undefined;
  }

  /** Does the step to a neighbour show that the base's image was scaled and saved over itself? */
  private showsRescaling(axis: Axis, side: Side): boolean {
    const { tile: base, header } = this.base;
    const { tile: other, step } = this.neighbours[side] ?? {};
    if (!header || !other || !step || !samePixelSize(base.affine, other.affine, axis)) return false;
    const factor = header[SIDE_OF[axis]] / step;
    if (Math.max(factor, 1 / factor) < LEAST_RESCALING) return false;
    // A neighbour's image that fills the step, and is out by the same factor the other way too.
    const [along, crosswise] = [this.imageSize(axis, other), this.imageSize(CROSS[axis], other)];
    const fills = along && Math.abs(along - step) <= ROUNDING;
    if (fills && crosswise && Math.abs(crosswise * factor - header[SIDE_OF[CROSS[axis]]]) <= 1) return true;
    const isMultiple = (size: number, of = 0): boolean => Math.abs(size - Math.round(factor) * of) <= 1 && factor > 1.5;
    if (!isMultiple(header[SIDE_OF[axis]], step)) return false;
    // A tile before the base may just be a clipped first column, unless the other axis tells the same story.
    const crossSteps = SIDES[CROSS[axis]].map((each) => this.neighbours[each]?.step);
    return side === SIDES[axis][0] || crossSteps.some((each) => isMultiple(header[SIDE_OF[CROSS[axis]]], each));
  }

  private stepTo(axis: Axis, side: Side, other: PlacedTile): Extent {
    const { tile: base, header } = this.base;
    const source = { from: side, tile: other };
    const position = relativePosition(base.affine, other.affine);
    const nearer = this.neighbours[side]?.tile;
    if (sideOf(position) !== side) {
      const isBase = other.file === base.file && other.dir.path === base.dir.path;
      const cause = isBase ? 'is the base itself' : `lies ${this.whereIs(other)} ${base.name}`;
      const remedy = nearer
        ? `The tile ${BESIDE[side]} it is ${nearer.name}.`
        : `No tile here lies ${BESIDE[side]} it.`;
      throw new InputError(`${other.file} ${cause}, so it is not the tile ${BESIDE[side]} the base. ${remedy}`);
    }
    const pixels = stepTo(position, side);
    const inLine = header ? undefined : this.inLine(axis);
    const size = header?.[SIDE_OF[axis]] ?? inLine?.pixels;
    // World files are rounded and image sizes are not, so where the two agree the image has the exact figure.
    if (size && Math.abs(pixels - size) <= ROUNDING) {
      const doubt =
        this.fellowsSize &&
        `${base.image} reaches ${other.file}, but is a multiple of the other tiles' size, so one may be missing between them.`;
      return this.extent(axis, source, size, true, doubt);
    }
    const shorter = size
      ? undefined
      : tileSizeIfGap(base.affine, other.affine, axis, pixels, this.imageSize(axis, other), this.folder.allCorners);
    if (!size && !shorter) {
      const confirmed =
        side === SIDES[axis][0] && Math.abs((this.imageSize(axis, other) ?? 0) - pixels) <= ALIGNMENT_TOLERANCE;
      return this.extent(axis, source, pixels, confirmed);
    }
    const image = inLine ? `${inLine.source.tile?.image}, in the same ${inLine.source.from},` : base.image;
    const evidence = size
      ? `${image} is ${this.ground(axis, size)} ${WIDE[axis]} (${roughly(size)} pixels)`
      : describeMissingTile(this.ground(axis, shorter ?? 0));
    const rescaled = this.showsRescaling(axis, side)
      ? ' If that image was scaled and saved over itself, download it again.'
      : '';
    const hint = nearer && nearer.file !== other.file ? ` ${nearer.name} is nearer.` : rescaled;
    const doubt = `${other.file} is ${this.ground(axis, pixels)} ${BESIDE[side]} the base, but ${evidence}.${hint}`;
    return this.extent(axis, source, pixels, true, doubt);
  }

  /** Throws if the source cannot give the size. */
  measure(axis: Axis, source: SizeSource): Extent {
    if (isNeighbour(source)) return this.stepTo(axis, source.from, this.folder.place(source.tile));
    const fellows = source.from === 'image' && this.asItsFellows(axis);
    if (fellows) return fellows;
    const size = (source.from === 'segments' ? this.fromSegments() : this.base.header)?.[SIDE_OF[axis]];
    const extent = source.tile ? this.inLine(axis) : size && this.extent(axis, source, size, true);
    if (extent) return extent;
    throw new InputError(
      `${this.base.tile.name} has no readable image to take its size from. Choose a neighbour instead.`,
    );
  }

  private neighbour(axis: Axis, side: Side): Extent[] {
    const tile = this.neighbours[side]?.tile;
    return tile ? [this.stepTo(axis, side, tile)] : [];
  }

  /** Neighbours first, and each worked out only when it is asked for. */
  private *sources(axis: Axis): Generator<Extent> {
    for (const side of SIDES[axis]) yield* this.neighbour(axis, side);
    const last = this.base.header ? this.measure(axis, { from: 'image' }) : this.inLine(axis);
    if (last) yield last;
  }

  /** Where the base's own image cannot be trusted, the neighbour that shows it. */
  private despiteImage(axis: Axis): Extent | undefined {
    const side = SIDES[axis].find((each) => this.showsRescaling(axis, each));
    const agrees = (each: Side): boolean =>
      this.neighbour(axis, each)[0]?.doubt === undefined && each in this.neighbours;
    return side && !agrees(SIDES[axis][0]) ? this.neighbour(axis, side)[0] : undefined;
  }

  /** The sources at hand for an axis, best first. */
  offers(axis: Axis): Extent[] {
    const offers = [...this.sources(axis)];
    if (this.despiteImage(axis)) return offers.filter(({ source }) => isNeighbour(source));
    if (this.fellowsSize) return offers.reverse();
    return [...offers.filter(({ doubt }) => !doubt), ...offers.filter(({ doubt }) => doubt)];
  }

  /** The chosen source, else the best. A doubtful one is taken unasked only where the image is the more doubtful. */
  settle(axis: Axis, source: SizeSource | undefined): Extent {
    const chosen = source ? this.measure(axis, source) : (this.despiteImage(axis) ?? this.asItsFellows(axis));
    if (chosen) return chosen;
    for (const extent of this.sources(axis)) if (!extent.doubt) return extent;
    const [doubtful] = this.offers(axis);
    if (!doubtful && this.fromSegments()) return this.measure(axis, { from: 'segments' });
    const remedy = doubtful && ({ to: 'name-neighbour', with: `--${SIDES[axis][0]} TILE` } as const);
    throw new InputError(this.whyUnknown(axis, doubtful?.doubt), remedy);
  }

  whyUnknown(axis: Axis, doubt?: string): string {
    const { tile } = this.base;
    const [forward, back] = SIDES[axis];
    const image = tile.image ? `${tile.image} is damaged` : 'its image is not here';
    const cause = doubt ?? `no readable tile lies ${BESIDE[forward]} or ${BESIDE[back]} it, and ${image}.`;
    const broken = this.folder.allCorners.tiles.length < this.folder.tiles.length;
    const unread = broken
      ? this.folder.tiles.find((other) => this.folder.tryPlace(other) instanceof InputError)
      : undefined;
    return (
      `Cannot tell how ${WIDE[axis]} ${tile.name} is: ${cause} Put its image or the adjacent tile's world file beside ` +
      `${tile.file}.` +
      (unread ? ` ${unread.file} may be that tile, but cannot be read.` : '')
    );
  }
}

function extentNotes({ source, pixels, doubt }: Extent): Note[] {
  const files = source.tile ? [source.tile.file] : [];
  if (doubt) return [{ kind: 'step', message: doubt, files }];
  if (Math.abs(pixels - Math.round(pixels)) <= ROUNDING || !isNeighbour(source)) return [];
  const message = `The step to ${files[0]} is ${roughly(pixels)} of the base's pixels, not a whole number. Check that the two abut.`;
  return [{ kind: 'fractional-step', message, files }];
}

export function sizeNotes(across: Extent, down: Extent): Note[] {
  const notes = (across.doubt && across.doubt === down.doubt ? [across] : [across, down]).flatMap(extentNotes);
  if (across.confirmed && down.confirmed) return notes;
  const message =
    "No image confirms the tile's size, so a missing tile could go unseen. Keep its image beside it to be sure.";
  return [...notes, { kind: 'size-unconfirmed', message, files: [] }];
}
