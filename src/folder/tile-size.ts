// The base's size along each axis: from a neighbour, or from its own image.
import { attempt, InputError, orNothing } from '../common/errors.ts';
import { length } from '../geo/affine.ts';
import { roughly } from '../geo/decimal.ts';
import { BESIDE, measure } from '../geo/measure.ts';
import {
  type Axis,
  IN_LINE,
  type Neighbour,
  nearest,
  relativePosition,
  SIDES,
  type Side,
  samePixelSize,
  shorterStep,
  sideOf,
  stepTo,
} from '../geo/neighbours.ts';
import type { Note } from '../plan/notes.ts';
import type { Folder } from './folder.ts';
import { type PlacedTile, ROUNDING, type Tile } from './tile.ts';
import type { TileFacts } from './tile-facts.ts';

export type Neighbours = Partial<Record<Side, Neighbour<PlacedTile>>>;

export type SizeSource = { readonly side: Side; readonly tile: Tile } | 'image';

/** The base's size along one axis. */
export interface Extent {
  readonly source: SizeSource;
  /** In its own pixels, and on the ground. */
  readonly pixels: number;
  readonly distance: number;
  /** Why this may not be the base's size. */
  readonly doubt?: string;
}

const SIDE_OF = { across: 'width', down: 'height' } as const;
const WIDE = { across: 'wide', down: 'high' } as const;

export class TileSize {
  readonly neighbours: Neighbours;

  constructor(
    private readonly folder: Folder,
    readonly base: TileFacts,
  ) {
    this.neighbours = nearest(base.tile.affine, folder.allCorners);
  }

  private ground(axis: Axis, pixels: number): string {
    return measure(pixels * length(this.base.tile.affine[axis]), this.base.crs?.unit);
  }

  private extent(axis: Axis, source: SizeSource, pixels: number, doubt?: string): Extent {
    return { source, pixels, distance: pixels * length(this.base.tile.affine[axis]), doubt };
  }

  /** In words: `1920 m right of and 2880 m below`. */
  whereIs(other: PlacedTile): string {
    const { x, y } = relativePosition(this.base.tile.affine, other.affine);
    const parts = [
      Math.abs(x) > IN_LINE && `${this.ground('across', Math.abs(x))} ${BESIDE[x > 0 ? 'right' : 'left']}`,
      Math.abs(y) > IN_LINE && `${this.ground('down', Math.abs(y))} ${BESIDE[y > 0 ? 'down' : 'up']}`,
    ];
    return parts.filter(Boolean).join(' and ') || 'at the same corner as';
  }

  /** The side that a tile picked for an axis is taken to be on. */
  sideFor(axis: Axis, tile: Tile): Side {
    const side = sideOf(relativePosition(this.base.tile.affine, this.folder.place(tile).affine));
    return side === SIDES[axis][1] ? side : SIDES[axis][0];
  }

  /** With no base image to go by: is there a sign that a tile is missing between the base and this neighbour? */
  private shorter(axis: Axis, other: PlacedTile, pixels: number): number | undefined {
    const { affine } = this.base.tile;
    const { image, dir } = other;
    const header = image ? orNothing(attempt(() => dir.header(image))) : undefined;
    if (header) {
      const size = (header[SIDE_OF[axis]] * length(other.affine[axis])) / length(affine[axis]);
      const tiles = Math.round(pixels / size);
      const alike = samePixelSize(affine, other.affine, axis);
      if (Math.abs(pixels - tiles * size) <= IN_LINE && (alike || tiles === 1)) return tiles > 1 ? size : undefined;
    }
    return shorterStep(affine, axis, pixels, this.folder.allCorners);
  }

  /** Throws if the source cannot give the size. */
  measure(axis: Axis, source: SizeSource): Extent {
    const { tile: base, header } = this.base;
    const size = header?.[SIDE_OF[axis]];
    if (source === 'image') {
      if (size) return this.extent(axis, source, size);
      throw new InputError(`${base.name} has no readable image to take its size from. Choose a neighbour instead.`);
    }
    const { side } = source;
    const other = this.folder.place(source.tile);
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
    // World files are rounded and image sizes are not, so where the two agree the image has the exact figure.
    if (size && Math.abs(pixels - size) <= ROUNDING) return this.extent(axis, source, size);
    const shorter = size ? undefined : this.shorter(axis, other, pixels);
    if (!size && !shorter) return this.extent(axis, source, pixels);
    const evidence = size
      ? `${base.image} is ${this.ground(axis, size)} ${WIDE[axis]} (${roughly(size)} pixels)`
      : `other tiles here suggest a step of ${this.ground(axis, shorter ?? 0)}, so one may be missing between them`;
    const hint = nearer && nearer.file !== other.file ? ` ${nearer.name} is nearer.` : '';
    const doubt = `${other.file} is ${this.ground(axis, pixels)} ${BESIDE[side]} the base, but ${evidence}.${hint}`;
    return this.extent(axis, source, pixels, doubt);
  }

  private sources(axis: Axis): SizeSource[] {
    const sources: SizeSource[] = SIDES[axis].flatMap((side) => {
      const tile = this.neighbours[side]?.tile;
      return tile ? [{ side, tile }] : [];
    });
    return this.base.header ? [...sources, 'image'] : sources;
  }

  /** The sources at hand for an axis, best first. */
  offers(axis: Axis): Extent[] {
    const offers = this.sources(axis).map((source) => this.measure(axis, source));
    return [...offers.filter(({ doubt }) => !doubt), ...offers.filter(({ doubt }) => doubt)];
  }

  /** The chosen source, else the best. A doubtful one is never taken unasked. */
  settle(axis: Axis, source: SizeSource | undefined): Extent {
    if (source) return this.measure(axis, source);
    for (const candidate of this.sources(axis)) {
      const extent = this.measure(axis, candidate);
      if (!extent.doubt) return extent;
    }
    throw new InputError(this.whyUnknown(axis, this.offers(axis)[0]?.doubt));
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
      `${tile.file}${doubt ? `, or name the neighbour with --${forward} or --${back}` : ''}.` +
      (unread ? ` ${unread.file} may be that tile, but cannot be read.` : '')
    );
  }
}

export function extentNotes({ source, pixels, doubt }: Extent): Note[] {
  const files = source === 'image' ? [] : [source.tile.file];
  if (doubt) return [{ kind: 'step', message: doubt, files }];
  if (Math.abs(pixels - Math.round(pixels)) <= ROUNDING) return [];
  const message = `The step to ${files[0]} is ${roughly(pixels)} of the base's pixels, not a whole number. Check that the two abut.`;
  return [{ kind: 'fractional-step', message, files }];
}
