// The ground that a picture to be cut covers: from `--span`, else its own georeferencing, else its pixels.

import type { CutChoices } from '../choices/choices.ts';
import { InputError } from '../common/errors.ts';
import type { Watch } from '../common/progress.ts';
import type { Lookout } from '../evidence/lookout.ts';
import { groundTiles } from '../evidence/pictures.ts';
import type { FileIn } from '../folder/directory.ts';
import type { Folder } from '../folder/folder.ts';
import { gdalViewOf } from '../folder/gdal-view.ts';
import { ROUNDING, type Tile } from '../folder/tile.ts';
import { crsLabel, sameCrs } from '../formats/crs/crs.ts';
import type { ImageHeader } from '../formats/headers/image-header.ts';
import { type Affine, offset, type Size } from '../geo/affine.ts';
import { hasShapeOf, withinAPixel } from '../geo/fit.ts';
import { nearest } from '../geo/neighbours.ts';
import type { Sighting } from '../geo/sighting.ts';
import { edgeDistance, placeWindow, scaleWindow, type Window, wholeOf, windowOf } from '../geo/window.ts';
import type { Base } from '../identify/cell.ts';
import { nearNotes, shapeNotes, spanWindow, tilesUnder } from '../identify/span.ts';
import type { Hints, Whereabouts } from '../identify/whereabouts.ts';
import { contradicts, notesOnWhereabouts, questionAbout, sightingOf, whereaboutsOf } from '../identify/whereabouts.ts';
import type { Note } from '../notes/notes.ts';

export interface PictureGround extends Pick<Whereabouts, 'known'> {
  /** Where the picture lies. */
  readonly affine: Affine;
  readonly notes: readonly Note[];
  /** Nothing says that it reaches past the base. */
  readonly baseAlone?: boolean;
}

/** In the base's pixels: a near match this close to whole tiles means those tiles. */
const NEARLY_WHOLE_TILES = 8;

function over(base: Base, window: Window, size: Size): Affine {
  return placeWindow(base.tile.affine, window, size, 'exact');
}

function fromSighting(folder: Folder, base: Base, name: string, header: ImageHeader, seen: Sighting): PictureGround {
  if (seen.near === undefined) return { affine: seen.affine, notes: [] };
  const { width, height } = base.size;
  const found = windowOf(base.tile.affine, seen.affine, header);
  const [x, y] = [Math.round(found.x / width) * width, Math.round(found.y / height) * height];
  const grid = {
    columns: Math.max(1, Math.round(found.width / width)),
    rows: Math.max(1, Math.round(found.height / height)),
  };
  const whole =
    x === 0 && y === 0
      ? spanWindow(folder, base, grid)
      : { x, y, width: grid.columns * width, height: grid.rows * height };
  // Only a picture that has the size of those tiles, at the scale that it was found to have, is taken to be them.
  const hasTheirSize = withinAPixel(
    header,
    scaleWindow(whole, { x: header.width / found.width, y: header.height / found.height }),
  );
  if (hasTheirSize && edgeDistance(found, whole) <= NEARLY_WHOLE_TILES + Math.min(seen.near, NEARLY_WHOLE_TILES))
    return { affine: over(base, whole, header), notes: [] };
  return { affine: seen.affine, notes: nearNotes(name, seen, base) };
}

/** Could it as well be a square canvas of the tiles that are here? */
function canvasNotes(folder: Folder, base: Base, name: string, header: ImageHeader): Note[] {
  const { right, down } = nearest(base.tile.affine, folder.allCorners);
  const adjoins = (step: number | undefined, side: number): boolean => step !== undefined && step <= side + 1;
  if (!adjoins(right?.step, base.size.width) && !adjoins(down?.step, base.size.height)) return [];
  const blind = folder.evidence.cannotLook ? ' Nothing was compared, as sharp did not load.' : '';
  const message = `Nothing shows what ground ${name} covers, so it is taken to be ${base.tile.name} alone. If it is a canvas of several tiles, add --span, as in --span 2x2.${blind}`;
  return header.width > base.size.width + 1 || !base.tile.image
    ? [{ kind: 'maybe-canvas', message, files: [name] }]
    : [];
}

function ownGround(base: Base, { dir, name }: FileIn, header: ImageHeader): Affine | undefined {
  const { affine, crs } = gdalViewOf(dir, name, header);
  if (!affine) return undefined;
  if (crs && base.crs && !sameCrs(crs, base.crs)) {
    throw new InputError(
      `${name} is in ${crsLabel(crs)}, but ${base.tile.name} in ${crsLabel(base.crs)}. Reproject it with gdalwarp, or say what it covers with --span.`,
    );
  }
  if (offset(over(base, windowOf(base.tile.affine, affine, header), header), affine, header).pixels <= ROUNDING)
    return affine;
  throw new InputError(
    `${name} is turned against the tiles, so it cannot be cut along them. Straighten it with gdalwarp, or say what it covers with --span.`,
  );
}

/** A position that we gave to an earlier picture of this name says nothing of the present one. */
function hasLeftoverPosition({ memory, dir: here }: Folder, { dir, name }: FileIn): boolean {
  const remembered = dir === here ? memory.of(name) : undefined;
  const placing = remembered?.deeds.find(({ did }) => did === 'placed') ?? remembered?.canvas;
  return placing !== undefined && !memory.isPictureOf(placing, name);
}

/** Of the tiles, those around the base come first. */
function lookFor(
  lookout: Lookout,
  mosaic: FileIn,
  hints: Hints,
  guesses: readonly Affine[],
  watch: Watch,
  base?: Base,
): Promise<Folder> {
  const { folder } = lookout;
  const near = base ? groundTiles(folder, base) : [];
  const tiles = [...near, ...groundTiles(folder).filter(({ file }) => !near.some((tile) => tile.file === file))];
  const queries = sightingOf(folder, mosaic) ? [] : questionAbout(folder, mosaic, hints, guesses);
  return lookout.look([{ tiles, queries }], `Searching the tiles for ${mosaic.name}`, watch);
}

export async function groundOfPicture(
  lookout: Lookout,
  base: Base,
  mosaic: FileIn,
  { span, baseFound, ground }: CutChoices,
  watch: Watch,
): Promise<PictureGround> {
  const { dir, name } = mosaic;
  const header = dir.header(name);
  const alone = over(base, wholeOf(base.size), header);
  if (ground) return { affine: ground, notes: [] };
  if (span) {
    const window = spanWindow(lookout.folder, base, span);
    return { affine: over(base, window, header), notes: shapeNotes(name, header, base, window, span) };
  }
  const own = hasLeftoverPosition(lookout.folder, mosaic) ? undefined : ownGround(base, mosaic, header);
  const mayFillBase = hasShapeOf(header, base.tile.affine, base.size);
  const hints = { start: baseFound ? undefined : base.tile };
  const folder = await lookFor(
    lookout,
    mosaic,
    hints,
    [...(own ? [own] : []), ...(mayFillBase ? [alone] : [])],
    watch,
    base,
  );
  const where = whereaboutsOf(folder, mosaic, hints);
  if (where?.known && !(own && where.known.by !== 'name')) {
    const baseAlone = offset(alone, where.affine, header).pixels <= 1;
    return { ...where, baseAlone, notes: baseAlone && !baseFound ? [] : notesOnWhereabouts(name, where, base) };
  }
  const seen = sightingOf(folder, mosaic);
  const found = seen && fromSighting(folder, base, name, header, seen);
  // GIMP keeps a GeoTIFF's tags when it scales the image, so the tile's very own position may be a leftover.
  const suspect = own && offset(base.tile.affine, own, header).pixels <= ROUNDING && !withinAPixel(header, base.size);
  if (own && !suspect && !(seen && contradicts(folder, seen, own, header))) return { affine: own, notes: [] };

  const fillsBase = found
    ? offset(alone, found.affine, header).pixels <= 1
    : own && mayFillBase && tilesUnder(folder, own, header, base).length <= 1;
  if (own && suspect && fillsBase) {
    const message = `${name} has a copy of the position of ${base.tile.name}, but not its size. It is taken to cover just that tile.`;
    return { affine: alone, baseAlone: true, notes: [{ kind: 'copied-position', message, files: [name] }] };
  }
  if (own && seen && found && contradicts(folder, seen, own, header)) {
    const message = `${name} carries ${suspect ? `the position of ${base.tile.name}` : 'a position'}, but its pixels show another, which is used.`;
    return { affine: found.affine, notes: [{ kind: 'mosaic-position', message, files: [name] }] };
  }
  if (own) return { affine: own, notes: [] };
  const shape = shapeNotes(name, header, base, base.size);
  return (
    found ?? {
      affine: alone,
      baseAlone: true,
      notes: shape.length > 0 ? shape : canvasNotes(folder, base, name, header),
    }
  );
}

/** A tile that a picture lies on, for when none is named. */
export async function tileUnderPicture(lookout: Lookout, mosaic: FileIn, watch: Watch): Promise<Tile | undefined> {
  const { dir, name } = mosaic;
  const header = dir.header(name);
  const own = hasLeftoverPosition(lookout.folder, mosaic) ? undefined : gdalViewOf(dir, name, header).affine;
  const folder = own ? lookout.folder : await lookFor(lookout, mosaic, {}, [], watch);
  const affine = own ?? whereaboutsOf(folder, mosaic)?.affine;
  const under = affine ? tilesUnder(folder, affine, header) : [];
  return under.find(({ image }) => image !== name) ?? under[0];
}
