// A world file for an image that is no segment: a crop, a whole tile or a canvas.

import type { Choices, Settings, Span } from '../choices/choices.ts';
import { attempt, InputError, orNothing } from '../common/errors.ts';
import type { Watch } from '../common/progress.ts';
import { some } from '../common/text.ts';
import type { Lookout } from '../evidence/lookout.ts';
import { groundTiles } from '../evidence/pictures.ts';
import type { Folder } from '../folder/folder.ts';
import type { PlacedTile, Tile } from '../folder/tile.ts';
import { stemOf } from '../formats/file-types.ts';
import { toMap } from '../geo/affine.ts';
import { roughly } from '../geo/decimal.ts';
import { gridLabel, squareGrid } from '../geo/layout.ts';
import { edgeDistance, placeWindow, type Window, wholeOf, windowOf } from '../geo/window.ts';
import { type Base, type Cell, imageFindings, type Match } from '../identify/cell.ts';
import { measureBase } from '../identify/measure-base.ts';
import { slicesWith } from '../identify/slices.ts';
import { notFound, shapeNotes, spanWindow, tilesUnder } from '../identify/span.ts';
import type { Whereabouts } from '../identify/whereabouts.ts';
import { basisOf, notesOnWhereabouts, questionAbout, sightingOf, whereaboutsOf } from '../identify/whereabouts.ts';
import { layerOf } from '../names/names.ts';
import type { Note } from '../notes/notes.ts';
import { hasKind } from '../notes/notes.ts';
import { deedFor, howPlaced, withKnownCrs } from './deeds.ts';
import { outgrownExports } from './export-faults.ts';
import type { FileList } from './file-list.ts';
import { looseImages, withLoose } from './loose.ts';
import { notesOnPicture } from './picture-notes.ts';
import type { Segment } from './plan.ts';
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

/** The layer that a placed picture is one piece of, if it is not a layer by itself. */
function layerWith(folder: Folder, image: string, base: Base, window: Window): string | undefined {
  const named = folder.names.segmentOf(image);
  if (!named) return slicesWith(folder, image)?.whole;
  return named.role !== 'era' || edgeDistance(window, wholeOf(base.size)) <= 1 ? layerOf(named) : undefined;
}

/** Other programs' overviews and statistics would go on showing the picture that was there before. */
function forgetEarlierPicture({ memory }: Folder, files: FileList, image: string): void {
  const remembered = memory.of(image);
  if (remembered && memory.outdated(remembered).length > 0) files.removeDerivedFrom(image);
}

/** A position that the picture carries in itself is replaced as surely as a world file is. */
function replacingNotes(image: string, { findings, state }: Segment): Note[] {
  const message = `Would replace the position that ${image} has now.`;
  return state === 'new' && hasKind(findings, 'override') ? [{ kind: 'replace', message, files: [image] }] : [];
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
    const { base, files } = planning;
    const segment = planSegment(planning, cell);
    forgetEarlierPicture(folder, files, image);
    const ground = placeWindow(base.tile.affine, window, header, 'exact');
    return {
      name: image,
      layers: [{ name: stemOf(image), grid: squareGrid(1), how, cells: [segment] }],
      notes: [
        ...notes,
        ...notesOnPicture({ dir: folder.dir, name: image }, 'placed'),
        ...replacingNotes(image, segment),
      ],
      deed: deedFor(folder, 'placed', image, ground, howPlaced(choices, layerWith(folder, image, base, window))),
    };
  });
}

export function planSpan(folder: Folder, settings: Settings, image: string, { base: tile, grid }: Span): TilePlan {
  return planAt(folder, { ...settings, base: tile }, image, (base) => {
    const window = spanWindow(folder, base, grid);
    return {
      window,
      how: `${gridLabel(grid)} tiles from ${tile.name}`,
      notes: shapeNotes(image, folder.dir.header(image), base, window, grid),
    };
  });
}

/** A slice may lie beyond the tiles, and then goes by the tile that one of its fellows is on. */
function tilesFor(folder: Folder, image: string, { affine }: Whereabouts): PlacedTile[] {
  const header = folder.dir.header(image);
  const under = tilesUnder(folder, affine, header, undefined, image);
  const reach = under.length === 0 ? slicesWith(folder, image)?.jigsaws[0]?.size : undefined;
  if (!reach) return under;
  const around = { ...affine, corner: toMap(affine, -reach.width, -reach.height) };
  return tilesUnder(folder, around, { width: 2 * reach.width, height: 2 * reach.height }).slice(0, 1);
}

export function planSighting(folder: Folder, settings: Settings, image: string, seen: Whereabouts): TilePlan {
  const header = folder.dir.header(image);
  const tiles = tilesFor(folder, image, seen);
  const [tile] = tiles;
  if (!tile) throw new InputError(`${image} lies on no tile.`);
  const describe = (base: Base): Placing => {
    const window = windowOf(tile.affine, seen.affine, header);
    const how = `on ${some(tiles.map(({ name }) => name))}, ×${roughly(header.width / window.width, 4)}, ${basisOf(image, seen)}`;
    return { window, how, notes: notesOnWhereabouts(image, seen, base) };
  };
  return planAt(
    folder,
    { ...withKnownCrs(settings, seen), base: tile },
    image,
    describe,
    seen.known ? 'unknown' : 'matches',
  );
}

/** The loose images that have no position, including those whose names point to a tile but to no sure cell. */
export async function unplacedImages(lookout: Lookout, settings: Settings, watch: Watch): Promise<string[]> {
  const { folder } = lookout;
  const hinted = tilesWithImages(folder).filter((tile) => folder.imagesOf(tile).some(({ role }) => role !== 'segment'));
  const { loose = [] } = await planManyTiles(lookout, hinted, { ...settings, verify: undefined }, watch);
  return [...loose.flatMap(({ file, georeferenced }) => (georeferenced ? [] : file)), ...outgrownExports(folder)];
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
  const { dir } = folder;
  const hints = { start: around, pixelSize: pixelSize?.value };
  const queries = sought.flatMap((name) =>
    sightingOf(folder, { dir, name }, hints) ? [] : questionAbout(folder, { dir, name }, hints),
  );
  folder = await lookout.look([{ tiles, queries }], 'Searching the tiles', watch);

  const notes: Note[] =
    images.length > 0
      ? []
      : [{ kind: 'no-images', message: `No loose image in ${folder.dir.path} needs a place.`, files: [] }];
  const plans = images.flatMap((image) => {
    const span = spans?.get(image);
    const plan = attempt(() => {
      if (span) return planSpan(folder, settings, image, span);
      const seen = whereaboutsOf(folder, { dir, name: image }, hints);
      if (seen) return planSighting(folder, settings, image, seen);
      throw new InputError(notFound(folder, image, tiles, pixelSize !== undefined));
    });
    if (plan instanceof InputError) notes.push({ kind: 'not-found', message: plan.message, files: [image] });
    return orNothing(plan) ?? [];
  });
  const others = looseImages(folder, []).filter(({ file }) => !images.includes(file));
  return withLoose(planOf('images', folder.dir.path, plans, notes), others);
}
