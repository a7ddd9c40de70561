export interface Vec {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** An image's geotransform: the affine transform from its pixel coordinates to map coordinates. */
export interface Affine {
  /** The map position of the outer corner of the top-left pixel. */
  readonly corner: Vec;
  /** The step on the map from one pixel to the next on its right. */
  readonly across: Vec;
  /** The step on the map from one pixel to the next below it. */
  readonly down: Vec;
}

export function times(v: Vec, factor: number): Vec {
  return { x: v.x * factor, y: v.y * factor };
}

export function minus(a: Vec, b: Vec): Vec {
  return { x: a.x - b.x, y: a.y - b.y };
}

export function length(v: Vec): number {
  return Math.hypot(v.x, v.y);
}

/** The signed area of one pixel, in square map units. */
export function determinant({ across, down }: Affine): number {
  return across.x * down.y - across.y * down.x;
}

export function isRotated({ across, down }: Affine): boolean {
  return across.y !== 0 || down.x !== 0;
}

/** Converts pixel coordinates, measured from the image's top-left corner, to map coordinates. */
export function toMap({ corner, across, down }: Affine, col: number, row: number): Vec {
  return { x: corner.x + (col * across.x + row * down.x), y: corner.y + (col * across.y + row * down.y) };
}

/** Converts a displacement on the map to pixels across (x) and down (y). */
export function inPixels(affine: Affine, step: Vec): Vec {
  const { across, down } = affine;
  const area = determinant(affine);
  return { x: (step.x * down.y - step.y * down.x) / area, y: (step.y * across.x - step.x * across.y) / area };
}

/** The map positions of an image's corners: top left, top right, bottom right, bottom left. */
export function corners(affine: Affine, { width, height }: Size): Vec[] {
  return [affine.corner, toMap(affine, width, 0), toMap(affine, width, height), toMap(affine, 0, height)];
}

/** One distance, given both in map units and in pixels. */
export interface Offset {
  readonly units: number;
  readonly pixels: number;
}

/** How far apart two geotransforms put an image of this size, at the corner where they differ most. */
export function offset(wanted: Affine, actual: Affine, size: Size): Offset {
  const difference: Affine = {
    corner: minus(actual.corner, wanted.corner),
    across: minus(actual.across, wanted.across),
    down: minus(actual.down, wanted.down),
  };
  const steps = corners(difference, size);
  return {
    units: Math.max(...steps.map(length)),
    pixels: Math.max(...steps.map((step) => length(inPixels(wanted, step)))),
  };
}

/** Reads six numbers in GDAL's order: corner x, A, B, corner y, D, E. The letters are those of a world file. */
export function fromGeoTransform(values: readonly number[]): Affine {
  const [x = 0, a = 0, b = 0, y = 0, d = 0, e = 0] = values;
  return { corner: { x, y }, across: { x: a, y: d }, down: { x: b, y: e } };
}

export function toGeoTransform({ corner, across, down }: Affine): number[] {
  return [corner.x, across.x, down.x, corner.y, across.y, down.y];
}

/** Packs a size into one number, for comparing and grouping sizes. */
export function sizeKey({ width, height }: Size): number {
  return width * 2 ** 24 + height;
}

/** Whether the map units seem to be degrees: pixels are smaller than 0.001, and the coordinates are within ±360. */
export function looksLikeDegrees({ corner, across }: Affine): boolean {
  return length(across) < 0.001 && Math.max(Math.abs(corner.x), Math.abs(corner.y)) <= 360;
}
