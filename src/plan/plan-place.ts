// A world file for an image that is no segment: a crop, a whole tile or a canvas.

import type { Choices, Settings, Span } from '../choices/choices.ts';
import { attempt, InputError, orNothing } from '../common/errors.ts';
import type { Watch } from '../common/progress.ts';
import { some } from '../common/text.ts';
import type { Lookout, Question } from '../evidence/lookout.ts';
import { groundTiles, pictureFile } from '../evidence/pictures.ts';
import type { Folder } from '../folder/folder.ts';
import type { Tile } from '../folder/tile.ts';
import { stemOf } from '../formats/file-types.ts';
import { roughly } from '../geo/decimal.ts';
import { gridLabel, squareGrid } from '../geo/layout.ts';
import type { Sighting } from '../geo/sighting.ts';
import { type Window, windowOf } from '../geo/window.ts';
import { type Base, type Cell, imageFindings, type Match } from '../identify/cell.ts';
import { nearNotes, notFound, shapeNotes, spanWindow, tilesUnder } from '../identify/span.ts';
import type { Note } from '../notes/notes.ts';
import { looseImages, withLoose } from './loose.ts';
import { measureBase } from './measure-base.ts';
import { type Plan, planOf, type TilePlan } from './plan.ts';
import { tilesWithImages } from './plan-batch.ts';
import { planSegment } from './plan-segment.ts';
import { planTile } from './plan-tile.ts';
import { planManyTiles } from './plan-with-pixels.ts';

interface Placing {
  readonly window: Window;
  readonly how: string;
  readonly notes: readonly Note[];
}

function planAt(
  folder: Folder,
  choices: Choices,
  image: string,
  describe: (base: Base) => Placing,
  match?: Match,
): TilePlan {
  const header = folder.dir.header(image);
  return planTile(folder, choices, (planning) => {
    const { window, how, notes } = describe(planning.base);
    const findings = imageFindings(image, header);
    const handsOff = folder.image(image).hasPosition;
    const cell: Cell = {
      col: 1,
      row: 1,
      window,
      pixels: header,
      image,
      hasImage: true,
      header,
      wanted: true,
      handsOff,
      match,
      findings,
    };
    return {
      name: image,
      layers: [{ name: stemOf(image), grid: squareGrid(1), how, cells: [planSegment(planning, cell)] }],
      notes,
    };
  });
}

function planSpan(folder: Folder, settings: Settings, image: string, { base: tile, grid }: Span): TilePlan {
  return planAt(folder, { ...settings, base: tile }, image, (base) => {
    const window = spanWindow(folder, base, grid);
    return {
      window,
      how: `${gridLabel(grid)} tiles from ${tile.name}`,
      notes: shapeNotes(image, folder.dir.header(image), base, window, grid),
    };
  });
}

function planSighting(folder: Folder, settings: Settings, image: string, seen: Sighting): TilePlan {
  const header = folder.dir.header(image);
  const tiles = tilesUnder(folder, seen.affine, header);
  const [tile] = tiles;
  if (!tile) throw new InputError(`${image} lies on no tile.`);
  const describe = (base: Base): Placing => {
    const window = windowOf(tile.affine, seen.affine, header);
    const how = `on ${some(tiles.map(({ name }) => name))}, ×${roughly(header.width / window.width, 4)}, ${seen.near === undefined ? 'exact' : 'near'}`;
    return { window, how, notes: nearNotes(image, seen, base) };
  };
  return planAt(folder, { ...settings, base: tile }, image, describe, 'matches');
}

/** The loose images that have no position, including those whose names point to a tile but to no sure cell. */
export async function unplacedImages(lookout: Lookout, settings: Settings, watch: Watch): Promise<string[]> {
  const { folder } = lookout;
  const hinted = tilesWithImages(folder).filter((tile) => folder.imagesOf(tile).some(({ role }) => role !== 'segment'));
  const { loose = [] } = await planManyTiles(lookout, hinted, { ...settings, verify: undefined }, watch);
  return loose.flatMap(({ file, georeferenced }) => (georeferenced ? [] : file));
}

/** `around` narrows the search to one tile and those that touch it. */
export async function planPlacing(
  lookout: Lookout,
  images: readonly string[],
  settings: Settings,
  around: Tile | undefined,
  watch: Watch,
): Promise<Plan> {
  const { spans, pixelSize } = settings;
  let { folder } = lookout;
  const sought = images.filter((image) => !spans?.has(image));
  const tiles =
    sought.length > 0 ? groundTiles(folder, around && measureBase(folder, { ...settings, base: around }).base) : [];
  const sightingOf = (image: string): Sighting | undefined => {
    const { asPiece, anywhere } = folder.image(image);
    return (!pixelSize && asPiece?.seen) || anywhere?.seen;
  };
  const queries = sought.flatMap((image): Question[] => {
    const picture = sightingOf(image) ? undefined : pictureFile(folder.dir, image);
    return picture ? [{ ...picture, asks: 'anywhere', pixelSize: pixelSize?.value }] : [];
  });
  folder = await lookout.look([{ tiles, queries }], 'Searching the tiles', watch);

  const notes: Note[] =
    images.length > 0
      ? []
      : [{ kind: 'no-images', message: `No loose image in ${folder.dir.path} needs a place.`, files: [] }];
  const plans = images.flatMap((image) => {
    const [span, seen] = [spans?.get(image), sightingOf(image)];
    const plan = attempt(() => {
      if (span) return planSpan(folder, settings, image, span);
      folder.dir.header(image);
      if (seen) return planSighting(folder, settings, image, seen);
      throw new InputError(notFound(folder, image, tiles, pixelSize !== undefined));
    });
    if (plan instanceof InputError) notes.push({ kind: 'not-found', message: plan.message, files: [image] });
    return orNothing(plan) ?? [];
  });
  const others = looseImages(folder, []).filter(({ file }) => !images.includes(file));
  return withLoose(planOf('images', folder.dir.path, plans, notes), others);
}
