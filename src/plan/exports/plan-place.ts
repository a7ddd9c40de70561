// Plans a world file for an image that is not a segment: a crop, a whole tile or a canvas.

import type { Settings } from '../../choices/choices.ts';
import { attempt, InputError } from '../../common/errors.ts';
import type { Watch } from '../../common/progress.ts';
import { listNames } from '../../common/text.ts';
import { referenceTiles } from '../../evidence/pictures.ts';
import type { PixelMatcher } from '../../evidence/pixel-matcher.ts';
import type { Folder } from '../../folder/folder.ts';
import type { PlacedTile, Tile } from '../../folder/tile.ts';
import { stemOf } from '../../formats/file-types.ts';
import { toMap } from '../../geo/affine.ts';
import { roughly } from '../../geo/decimal.ts';
import { squareGrid } from '../../geo/layout.ts';
import { edgeDistance, type Window, wholeOf, windowOf } from '../../geo/window.ts';
import type { Base, Match } from '../../identify/cell.ts';
import { imageFindings } from '../../identify/image-findings.ts';
import { measureBase } from '../../identify/measure-base.ts';
import type { Placement } from '../../identify/placement/placement.ts';
import { slicesWith } from '../../identify/placement/slices.ts';
import { tilesUnder } from '../../identify/span.ts';
import { layerOf } from '../../names/names.ts';
import { hasKind, type Note, noteOf } from '../../notes/notes.ts';
import type { FileList } from '../file-list.ts';
import { historyEntryFor, howPlaced, withKnownCrs } from '../history-entries.ts';
import { planOf, type Segment, type TilePlan, type TilesPlan } from '../plan.ts';
import { looseImages, withLoose } from '../segments/loose.ts';
import { tilesWithImages } from '../segments/plan-batch.ts';
import { planSegment } from '../segments/plan-segment.ts';
import { planTile } from '../segments/plan-tile.ts';
import { planManyTiles } from '../segments/plan-with-pixels.ts';
import { type Answer, findPlacements, givenSpan } from './find-placement.ts';
import { paintedAreaOfExport, withGroundLossNotes } from './ground-loss.ts';
import { notesOnPicture } from './picture-notes.ts';
import { outgrownExports } from './stale-exports.ts';

/** The match status to report for a placed picture, by the kind of evidence that its placement rests on. */
const MATCH_BY_EVIDENCE: Partial<Record<Placement['restsOn'], Match>> = {
  'its pixels': 'matches',
  'what is known': 'unknown',
};

/** The layer that a placed picture is one piece of, or undefined if the picture is a layer by itself. */
function parentLayerOf(folder: Folder, image: string, base: Base, window: Window): string | undefined {
  const named = folder.names.segmentOf(image);
  if (!named) return slicesWith(folder, image)?.whole;
  return named.role !== 'era' || edgeDistance(window, wholeOf(base.size)) <= 1 ? layerOf(named) : undefined;
}

/**
 * If the picture has been saved over, removes the overviews and statistics that other programs made, since they show
 * the old picture.
 */
function removeStaleDerivedFiles({ memory }: Folder, files: FileList, image: string): void {
  const remembered = memory.of(image);
  if (remembered && memory.outdated(remembered).length > 0) files.removeDerivedFrom(image);
}

/**
 * A doubt if the new world file would override a position embedded in the picture, as there is for replacing a world
 * file.
 */
function replacedPositionNotes(image: string, { findings, state }: Segment): Note[] {
  const message = `Would replace the position that ${image} has now.`;
  return state === 'new' && hasKind(findings, 'override') ? [{ kind: 'replace', message, files: [image] }] : [];
}

/**
 * The tiles under a picture. A slice that lies outside all tiles gets one nearby tile, which a sibling slice may be on.
 */
function tilesFor(folder: Folder, image: string, { affine }: Placement): PlacedTile[] {
  const header = folder.dir.header(image);
  const under = tilesUnder(folder, affine, header, undefined, image);
  const slicedSize = under.length === 0 ? slicesWith(folder, image)?.sliceLayouts[0]?.size : undefined;
  if (!slicedSize) return under;
  const around = { ...affine, corner: toMap(affine, -slicedSize.width, -slicedSize.height) };
  return tilesUnder(folder, around, { width: 2 * slicedSize.width, height: 2 * slicedSize.height }).slice(0, 1);
}

/**
 * Plans to place one picture whole. `painted` is remembered, to tell later what area a new export of the same name no
 * longer covers.
 */
export function planPlaced(
  folder: Folder,
  settings: Settings,
  image: string,
  placement: Placement,
  painted?: readonly Window[],
): TilePlan {
  const header = folder.dir.header(image);
  const tiles = placement.base ? [placement.base.tile] : tilesFor(folder, image, placement);
  const [tile] = tiles;
  if (!tile) throw new InputError(`${image} lies on no tile.`);
  const choices = { ...withKnownCrs(settings, placement), base: tile };
  const window = windowOf(tile.affine, placement.affine, header);
  const scale = `×${roughly(header.width / window.width, 4)}`;
  const how = placement.base
    ? placement.basis
    : `on ${listNames(tiles.map(({ name }) => name))}, ${scale}, ${placement.basis}`;
  return planTile(folder, choices, (planning) => {
    const { base, files } = planning;
    const segment = planSegment(planning, {
      col: 1,
      row: 1,
      window,
      pixels: header,
      image,
      hasImage: true,
      header,
      wanted: true,
      isExternallyPlaced: folder.image(image).hasPosition,
      match: MATCH_BY_EVIDENCE[placement.restsOn],
      findings: imageFindings(image, header),
    });
    removeStaleDerivedFiles(folder, files, image);
    const historyEntry = historyEntryFor(
      folder,
      'placed',
      image,
      placement.affine,
      howPlaced(choices, parentLayerOf(folder, image, base, window)),
    );
    return {
      name: image,
      layers: [{ name: stemOf(image), grid: squareGrid(1), how, cells: [segment] }],
      notes: [
        ...placement.notes,
        ...notesOnPicture({ dir: folder.dir, name: image }, 'placed'),
        ...replacedPositionNotes(image, segment),
      ],
      historyEntry: { ...historyEntry, ...placement.toRemember, painted },
    };
  });
}

/**
 * The images that need placing: loose images with no position, including those whose names give a tile but no certain
 * cell, and exports that have changed size.
 */
export async function unplacedImages(matcher: PixelMatcher, settings: Settings, watch: Watch): Promise<string[]> {
  const { folder } = matcher;
  const tilesWithOtherImages = tilesWithImages(folder).filter((tile) =>
    folder.imagesOf(tile).some(({ role }) => role !== 'segment'),
  );
  const { loose } = await planManyTiles(matcher, tilesWithOtherImages, { ...settings, verify: undefined }, watch);
  const unplaced = loose.filter(({ georeferenced }) => !georeferenced).map(({ file }) => file);
  return [...unplaced, ...outgrownExports(folder)];
}

/**
 * Finds each image on the tiles and plans its world file. `around` limits the search to one tile and those that touch
 * it.
 */
export async function planPlacing(
  matcher: PixelMatcher,
  images: readonly string[],
  settings: Settings,
  around: Tile | undefined,
  watch: Watch,
): Promise<TilesPlan> {
  const { dir } = matcher.folder;
  const base = around && measureBase(matcher.folder, { ...settings, base: around }).base;
  const defaultHints = { base, pixelSize: settings.pixelSize?.value, position: 'ignore' } as const;
  const toPlace = images.map((name) => ({
    dir,
    name,
    hints: givenSpan(matcher.folder, settings, name) ?? defaultHints,
  }));
  const answers = await findPlacements(matcher, toPlace, watch, referenceTiles(matcher.folder, base));

  const { folder } = matcher;
  const notes: Note[] =
    images.length > 0 ? [] : [{ kind: 'no-images', message: `No picture in ${dir.path} needs a place.`, files: [] }];
  const plans: TilePlan[] = [];
  for (const [i, image] of images.entries()) {
    const placement = answers[i] as Answer;
    if (placement instanceof InputError) {
      notes.push(noteOf('not-found', placement, [image]));
      continue;
    }
    const painted = await paintedAreaOfExport(matcher, image, watch);
    const plan = attempt(() => planPlaced(folder, settings, image, placement, painted));
    if (plan instanceof InputError) notes.push(noteOf('not-found', plan, [image]));
    else plans.push(...(await withGroundLossNotes(matcher, planOf('images', dir.path, [plan]), watch)).tiles);
  }
  const others = looseImages(folder, []).filter(({ file }) => !images.includes(file));
  return withLoose(planOf('images', folder.dir.path, plans, notes), others);
}
