// Plans a whole cut: which tiles it is for, and what each is cut from.

import type { Choices, CutChoices, Settings } from '../../choices/choices.ts';
import { InputError, unlessError } from '../../common/errors.ts';
import type { Watch } from '../../common/progress.ts';
import { count, fold, naturalSort } from '../../common/text.ts';
import { areAreasBlank } from '../../evidence/blank-areas.ts';
import { referenceTiles } from '../../evidence/pictures.ts';
import type { PixelMatcher } from '../../evidence/pixel-matcher.ts';
import type { FileIn } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { gdalViewOf } from '../../folder/gdal-view.ts';
import { oddTiles } from '../../folder/odd-tiles.ts';
import { type PlacedTile, ROUNDING, tileHeader } from '../../folder/tile.ts';
import { crsLabel, sameCrs } from '../../formats/crs/crs.ts';
import { offset } from '../../geo/affine.ts';
import { type Grid, sameGrid } from '../../geo/layout.ts';
import { area, outside, windowOf } from '../../geo/window.ts';
import type { Base } from '../../identify/cell.ts';
import { measureBase } from '../../identify/measure-base.ts';
import { ownPositionOf, pixelMatchOf } from '../../identify/placement/clues.ts';
import type { Placement } from '../../identify/placement/placement.ts';
import { coversExactlyBase, filling } from '../../identify/placement/whole-tiles.ts';
import { defaultNameFormat } from '../../identify/rival-tiles.ts';
import { tilesUnder } from '../../identify/span.ts';
import { layerOf } from '../../names/names.ts';
import type { Note } from '../../notes/notes.ts';
import { hasPaintIn } from '../../raster/alpha/transparent-pieces.ts';
import { cutShortMessage } from '../exports/cut-short.ts';
import { type Answer, findPlacements, NotFoundError } from '../exports/find-placement.ts';
import { withGroundLossNotes } from '../exports/ground-loss.ts';
import { notesOnPicture } from '../exports/picture-notes.ts';
import { removalByCut } from '../exports/removal.ts';
import { historyEntryFor, howCut, withKnownCrs } from '../history-entries.ts';
import { segmentsOf, type TilePlan, type TilesPlan, withFilesAndNotes } from '../plan.ts';
import { overhangIn } from './cut-beyond.ts';
import { BEYOND } from './cut-cells.ts';
import { type CutRequest, planCutRequest, planCutRequests } from './cut-requests.ts';
import { cutSourceOf, refuseUnfit } from './cut-source.ts';

/** A smaller share of a picture outside the tiles is floating-point error. */
const NEGLIGIBLE_SHARE = 1e-6;
/** A blank part outside the tiles is reported only if it is more than this share of the picture. */
const REPORTED_SHARE = 0.001;

/** The choices for cutting a given picture, `mosaic`, instead of a tile's own image. */
export type CutOfPicture = CutChoices & { readonly mosaic: FileIn };

/** The request to cut a tile's own image. Throws if the tile has none. */
function requestForOwnImage(choices: Choices, { layer }: CutChoices): CutRequest {
  const { name, file, image, imageDir } = choices.base;
  if (!image) throw new InputError(`${name} has no image to cut. Put it beside ${file}.`, { to: 'name-picture' });
  return { choices, from: { dir: imageDir, name: image, layer } };
}

/** The plan for cutting a tile's own image, made without reading any pixels. */
export function planOwnCut(folder: Folder, choices: Choices, cut: CutChoices): TilePlan {
  return planCutRequest(folder, cut, requestForOwnImage({ ...choices, cut }, cut));
}

/**
 * Plans for the part of a picture that lies outside the tiles. Returns a request to cut the cells there that are not
 * blank, if there are any, and a notice of what is kept or skipped.
 */
async function planBeyondTiles(
  folder: Folder,
  cut: CutChoices,
  base: Base,
  tiles: readonly PlacedTile[],
  request: CutRequest & { from: { placement: Placement } },
  watch: Watch,
): Promise<{ requests: CutRequest[]; notes: Note[] }> {
  const { dir, name, placement } = request.from;
  const header = dir.header(name);
  const picture = windowOf(base.tile.affine, placement.affine, header);
  const beyond = { tiles: tiles.map((tile) => windowOf(base.tile.affine, tile.affine, tileHeader(tile) ?? base.size)) };
  const share = outside(picture, beyond.tiles).reduce((sum, part) => sum + area(part), 0) / area(picture);
  if (share < NEGLIGIBLE_SHARE) return { requests: [], notes: [] };

  const from = { ...request.from, beyond };
  const cells = segmentsOf(planCutRequest(folder, cut, { ...request, from }));
  const overhangs = cells.map(({ window }) => overhangIn(window, beyond, picture, header));
  const { alphaMap } = cut;
  const isTransparent = alphaMap !== undefined && !overhangs.flat().some((part) => hasPaintIn(alphaMap, part, header));
  // If the picture cannot be decoded, no cell counts as blank, and the cut itself reports the cause.
  const isBlank = isTransparent ? cells.map(() => true) : await areAreasBlank({ dir, name }, overhangs, watch);
  const blank = new Set(cells.filter((_, i) => isBlank?.[i]).map(({ image }) => image));
  const kept = cells.length - blank.size;
  const outcome =
    kept > 0 ? `What it shows there is kept, in ${count(kept, 'segment')}.` : 'It is blank there, and that is skipped.';
  const message = `${Math.max(1, Math.round(100 * share))}% of ${name} lies where there is no tile. ${outcome}`;
  return {
    requests: kept > 0 ? [{ ...request, from: { ...from, blank } }] : [],
    notes: share > REPORTED_SHARE || kept > 0 ? [{ kind: 'no-tile-there', message, files: [name] }] : [],
  };
}

/**
 * Whether the folder's memory should record the picture as an export. A downloaded tile can be given to `--image` too,
 * and must stay a tile, unless its pixels have been found on other tiles.
 */
function isToBeRemembered(folder: Folder, { dir, name }: FileIn): boolean {
  if (dir !== folder.dir) return false;
  const match = pixelMatchOf(folder, { dir, name });
  const hasExactMatch = match !== undefined && match.near === undefined;
  return folder.image(name).role !== 'tile' || (hasExactMatch && oddTiles(folder).some(({ image }) => image === name));
}

/** Throws if the picture's own position has another CRS than the tiles, or is rotated relative to them. */
function refuseIncompatiblePosition(folder: Folder, base: Base, mosaic: FileIn): void {
  const { dir, name } = mosaic;
  const position = ownPositionOf(folder, mosaic);
  const size = dir.header(name);
  if (!position) return;
  const { crs } = gdalViewOf(dir, name);
  const refuse = (cause: string): never => {
    throw new InputError(`${name} ${cause}`, { to: 'say-tiles', with: name });
  };
  if (crs && base.crs && !sameCrs(crs, base.crs))
    refuse(`is in ${crsLabel(crs)}, but ${base.tile.name} in ${crsLabel(base.crs)}. Reproject it with gdalwarp.`);
  if (offset(filling(base, size, windowOf(base.tile.affine, position, size)), position, size).pixels > ROUNDING)
    refuse('is rotated relative to the tiles, so it cannot be cut along them. Straighten it with gdalwarp.');
}

/** Throws if the picture's pixel format cannot be cut, or its file is truncated. */
function refuseUncuttable(mosaic: FileIn, cut: CutChoices): void {
  refuseUnfit(cutSourceOf(mosaic, undefined, cut), cut, { width: 1, height: 1 });
  const damage = cutShortMessage(mosaic);
  if (damage) throw new InputError(damage);
}

/**
 * Finds where a picture lies, and plans its cut. `named` has the base tile, if the user chose one. Without one, this
 * throws `NotFoundError` if the picture is not found on any tile.
 */
export async function planCutOfPicture(
  matcher: PixelMatcher,
  settings: Settings,
  cut: CutOfPicture,
  named: Choices | undefined,
  watch: Watch,
): Promise<TilesPlan> {
  const { folder } = matcher;
  const { mosaic, span } = cut;
  const base = named && measureBase(folder, named).base;
  refuseUncuttable(mosaic, cut);
  if (base && !span) refuseIncompatiblePosition(folder, base, mosaic);
  const near = base ? referenceTiles(folder, base) : [];
  const nearFirst = [...near, ...referenceTiles(folder).filter(({ file }) => !near.some((tile) => tile.file === file))];
  const hints = { base, span, fillsBase: 'if-need-be', position: 'heed' } as const;
  const [placement] = (await findPlacements(matcher, [{ ...mosaic, hints }], watch, nearFirst)) as [Answer];
  if (placement instanceof InputError) throw placement;
  const plan = await planCutAt(matcher.folder, named ?? settings, cut, placement, watch);
  return withGroundLossNotes(matcher, plan, watch);
}

/** Plans a cut of the picture in `cut.mosaic`, or else of the base tile's own image. */
export function planCut(matcher: PixelMatcher, choices: Choices, cut: CutChoices, watch: Watch): Promise<TilesPlan> {
  const { mosaic } = cut;
  if (!mosaic) return planCutRequests(matcher.folder, cut, [requestForOwnImage(choices, cut)], false, [], watch);
  return planCutOfPicture(matcher, choices, { ...cut, mosaic }, cut.baseFound ? undefined : choices, watch);
}

/** The choices for a cut. If the user named no base tile, one that the picture lies on is used. */
function withBase(folder: Folder, given: Settings | Choices, cut: CutOfPicture, placement: Placement): Choices {
  if ('base' in given && !cut.baseFound) return { ...given, cut };
  const { dir, name } = cut.mosaic;
  const under = tilesUnder(folder, placement.affine, dir.header(name));
  const base = placement.base?.tile ?? under.find(({ image }) => image !== name) ?? under[0];
  if (!base)
    throw new NotFoundError(`${name} lies on no tile that is here. Put its tiles back.`, { to: 'name-tiles-folder' });
  return { ...given, base, cut: { ...cut, baseFound: true } };
}

/** The grid that every tile of a cut is divided by, or undefined if they differ. */
function commonGrid({ tiles }: TilesPlan): Grid | undefined {
  const layers = tiles.filter(({ name }) => name !== BEYOND).flatMap((tile) => tile.layers);
  const [first, ...others] = layers.map(({ grid }) => grid);
  return first && others.every((other) => sameGrid(first, other)) ? first : undefined;
}

/** Plans the cut of a picture whose position is known, into segments for each tile under it. */
export async function planCutAt(
  folder: Folder,
  given: Settings | Choices,
  cut: CutOfPicture,
  placement: Placement,
  watch: Watch,
): Promise<TilesPlan> {
  const { mosaic } = cut;
  const header = mosaic.dir.header(mosaic.name);
  const choices = withKnownCrs(withBase(folder, given, cut, placement), placement);
  const { base } = measureBase(folder, choices);
  refuseUncuttable(mosaic, cut);
  if (placement.restsOn !== 'what was said') refuseIncompatiblePosition(folder, base, mosaic);
  const placementWithNotes = { ...placement, notes: [...placement.notes, ...notesOnPicture(mosaic, 'cut')] };
  const isExport = isToBeRemembered(folder, mosaic);
  // Tiles may overlap, but a picture that is known to be exactly one tile is cut for that tile alone.
  const isBaseAlone = placement.restsOn === 'what is known' && coversExactlyBase(base, placement.affine, header);
  const under = tilesUnder(folder, placement.affine, header, base, isExport ? mosaic.name : undefined);
  const tiles = isBaseAlone ? [base.tile] : naturalSort(under, ({ name }) => name);
  if (tiles.length === 0) {
    const message = `${mosaic.name} has a position of its own, which is on none of the tiles.`;
    throw new InputError(message, { to: 'say-tiles', with: mosaic.name });
  }
  const layer = cut.layer ?? folder.names.layerCutFrom(mosaic.name, base.tile);
  const from = { ...mosaic, placement: placementWithNotes, layer };
  const beyond = isBaseAlone
    ? { requests: [], notes: [] }
    : await planBeyondTiles(folder, cut, base, tiles, { choices, from }, watch);
  const requests = [
    ...tiles.map((tile) => ({
      choices: tile.name === base.tile.name ? choices : { ...choices, base: tile, across: undefined, down: undefined },
      from,
    })),
    ...beyond.requests,
  ];
  const plan = { ...(await planCutRequests(folder, cut, requests, requests.length > 1, beyond.notes, watch)), choices };
  if (!isExport) return plan;
  const how = howCut(choices, cut, layer, cut.size ? undefined : commonGrid(plan));
  const historyEntry = {
    ...historyEntryFor(folder, 'cut', mosaic.name, placement.affine, how),
    ...placement.toRemember,
  };
  const ofExport = { ...plan, tiles: plan.tiles.map((tile) => ({ ...tile, historyEntry })) };
  return plan.tiles.length > 0
    ? withFilesAndNotes(ofExport, removalByCut(folder, plan, historyEntry, choices.keep))
    : plan;
}

/** Plans a cut of every tile that has an image, unless it already has segments in the layer that the cut would make. */
export function planCutOfAll(folder: Folder, settings: Settings, cut: CutChoices, watch: Watch): Promise<TilesPlan> {
  const requests: CutRequest[] = [];
  const stemsTaken = new Set<string>();
  for (const tile of folder.tiles.filter(({ image }) => image)) {
    const placed = unlessError(folder.tryPlace(tile));
    const spelling = placed && defaultNameFormat(folder, placed, cut.layer);
    const isCut = spelling && folder.imagesOf(tile).some((image) => fold(layerOf(image)) === fold(layerOf(spelling)));
    // Two downloads of the same area would give their segments the same names, so only the first is cut.
    const stem = fold(spelling ? spelling.prefix + spelling.base : tile.name);
    if (isCut || stemsTaken.has(stem)) continue;
    stemsTaken.add(stem);
    requests.push(requestForOwnImage({ ...settings, base: tile }, cut));
  }
  return planCutRequests(folder, cut, requests, true, [], watch);
}
