// A whole cut: which tiles it is for, and what each is cut from.

import type { Choices, CutChoices, Settings } from '../../choices/choices.ts';
import { InputError, NoSharpError, orNothing } from '../../common/errors.ts';
import type { Watch } from '../../common/progress.ts';
import { count, fold, naturalSort } from '../../common/text.ts';
import type { Lookout } from '../../evidence/lookout.ts';
import { groundTiles, pictureFile } from '../../evidence/pictures.ts';
import type { FileIn } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { gdalViewOf } from '../../folder/gdal-view.ts';
import { oddTiles } from '../../folder/odd-tiles.ts';
import { type PlacedTile, ROUNDING, type Tile, tileHeader } from '../../folder/tile.ts';
import { crsLabel, sameCrs } from '../../formats/crs/crs.ts';
import { offset } from '../../geo/affine.ts';
import { sameGrid } from '../../geo/layout.ts';
import { area, outside, windowOf } from '../../geo/window.ts';
import type { Base } from '../../identify/cell.ts';
import { ownPositionOf, sightingOf } from '../../identify/ground/clues.ts';
import type { Whereabouts } from '../../identify/ground/whereabouts.ts';
import { filling, fillsJust } from '../../identify/ground/whole-tiles.ts';
import { measureBase } from '../../identify/measure-base.ts';
import { ownSpelling } from '../../identify/rival-tiles.ts';
import { tilesUnder } from '../../identify/span.ts';
import { layerOf } from '../../names/names.ts';
import type { Note } from '../../notes/notes.ts';
import { runWorker } from '../../raster/worker/run-worker.ts';
import { deedFor, howCut, withKnownCrs } from '../deeds.ts';
import { cutShortMessage } from '../exports/cut-short.ts';
import { type Answer, findGrounds, NotFoundError } from '../exports/find-ground.ts';
import { notesOnPicture } from '../exports/picture-notes.ts';
import { segmentsOf, type TilePlan, type TilesPlan, withMore } from '../plan.ts';
import { removalByCut } from '../removal.ts';
import { overhangIn } from './cut-beyond.ts';
import { BEYOND } from './cut-cells.ts';
import { type CutOrder, planOrder, planOrders } from './cut-orders.ts';
import { cutSourceOf, refuseUnfit } from './cut-source.ts';

export type CutOfPicture = CutChoices & { readonly mosaic: FileIn };

function ownImage(choices: Choices, { layer }: CutChoices): CutOrder {
  const { name, file, image, imageDir } = choices.base;
  if (!image) throw new InputError(`${name} has no image to cut. Put it beside ${file}.`, { to: 'name-picture' });
  return { choices, from: { dir: imageDir, name: image, layer } };
}

/** What cutting a tile's own image would make, without looking at any pixels. */
export function planOwnCut(folder: Folder, choices: Choices, cut: CutChoices): TilePlan {
  return planOrder(folder, cut, ownImage({ ...choices, cut }, cut));
}

/** The order for what the picture shows beyond the tiles, if it shows anything, and a notice of what is skipped there. */
async function beyondTiles(
  folder: Folder,
  cut: CutChoices,
  base: Base,
  tiles: readonly PlacedTile[],
  order: CutOrder & { from: { ground: Whereabouts } },
  watch: Watch,
): Promise<{ orders: CutOrder[]; notes: Note[] }> {
  const { dir, name, ground } = order.from;
  const header = dir.header(name);
  const picture = windowOf(base.tile.affine, ground.affine, header);
  const beyond = { tiles: tiles.map((tile) => windowOf(base.tile.affine, tile.affine, tileHeader(tile) ?? base.size)) };
  const share = outside(picture, beyond.tiles).reduce((sum, part) => sum + area(part), 0) / area(picture);
  if (share < 1e-6) return { orders: [], notes: [] };

  const from = { ...order.from, beyond };
  const cells = segmentsOf(planOrder(folder, cut, { ...order, from }));
  const file = pictureFile(dir, name);
  const parts = cells.map(({ window }) => overhangIn(window, beyond, picture, header));
  const answer =
    file && parts.length > 0 ? runWorker('flat', { picture: file, parts }, `Reading ${name}`, watch) : undefined;
  // What cannot be looked at is kept. The cut itself says why, if it cannot be decoded either.
  const flat = await answer?.catch((error) => {
    if (!(error instanceof InputError || error instanceof NoSharpError)) throw error;
  });
  const blank = new Set(cells.flatMap(({ image }, i) => (flat?.[i] ? image : [])));
  const kept = cells.length - blank.size;
  const fate =
    kept > 0 ? `What it shows there is kept, in ${count(kept, 'segment')}.` : 'It is blank there, and that is skipped.';
  const message = `${Math.max(1, Math.round(100 * share))}% of ${name} lies where there is no tile. ${fate}`;
  return {
    orders: kept > 0 ? [{ ...order, from: { ...from, blank } }] : [],
    notes: share > 0.001 || kept > 0 ? [{ kind: 'no-tile-there', message, files: [name] }] : [],
  };
}

/** A download may be cut as a mosaic too, and must stay a tile. */
function isToBeRemembered(folder: Folder, { dir, name }: FileIn): boolean {
  if (dir !== folder.dir) return false;
  const seen = sightingOf(folder, { dir, name });
  const showsOthers = seen !== undefined && seen.near === undefined;
  return folder.image(name).role !== 'tile' || (showsOthers && oddTiles(folder).some(({ image }) => image === name));
}

/** A position that it carries must be one that can be cut along the tiles. */
function refusePosition(folder: Folder, base: Base, mosaic: FileIn): void {
  const { dir, name } = mosaic;
  const [position, size] = [ownPositionOf(folder, mosaic), dir.header(name)];
  if (!position) return;
  const { crs } = gdalViewOf(dir, name);
  const refuse = (cause: string): never => {
    throw new InputError(`${name} ${cause}`, { to: 'say-tiles', with: name });
  };
  if (crs && base.crs && !sameCrs(crs, base.crs))
    refuse(`is in ${crsLabel(crs)}, but ${base.tile.name} in ${crsLabel(base.crs)}. Reproject it with gdalwarp.`);
  if (offset(filling(base, size, windowOf(base.tile.affine, position, size)), position, size).pixels > ROUNDING)
    refuse('is turned against the tiles, so it cannot be cut along them. Straighten it with gdalwarp.');
}

function refuseUncuttable(mosaic: FileIn, cut: CutChoices): void {
  refuseUnfit(cutSourceOf(mosaic, undefined, cut), cut, { width: 1, height: 1 });
  const damage = cutShortMessage(mosaic);
  if (damage) throw new InputError(damage);
}

/** `named` is the base, if the user chose one. Throws `NotFoundError` if not, and nothing shows a tile. */
export async function planCutOfPicture(
  lookout: Lookout,
  settings: Settings,
  cut: CutOfPicture,
  named: Choices | undefined,
  watch: Watch,
): Promise<TilesPlan> {
  const { folder } = lookout;
  const { mosaic, span } = cut;
  const base = named && measureBase(folder, named).base;
  refuseUncuttable(mosaic, cut);
  if (base && !span) refusePosition(folder, base, mosaic);
  const near = base ? groundTiles(folder, base) : [];
  const nearFirst = [...near, ...groundTiles(folder).filter(({ file }) => !near.some((tile) => tile.file === file))];
  const said = { base, span, fillsBase: 'if-need-be', position: 'heed' } as const;
  const [where] = (await findGrounds(lookout, [{ ...mosaic, said }], watch, nearFirst)) as [Answer];
  if (where instanceof InputError) throw where;
  return planCutAt(lookout.folder, named ?? settings, cut, where, watch);
}

export function planCut(lookout: Lookout, choices: Choices, cut: CutChoices, watch: Watch): Promise<TilesPlan> {
  const { mosaic } = cut;
  if (!mosaic) return planOrders(lookout.folder, cut, [ownImage(choices, cut)], false, [], watch);
  return planCutOfPicture(lookout, choices, { ...cut, mosaic }, cut.baseFound ? undefined : choices, watch);
}

/** The choices for a cut, with a tile that the picture lies on for their base if they have none. */
function withBase(folder: Folder, given: Settings | Choices, cut: CutOfPicture, where: Whereabouts): Choices {
  if ('base' in given && !cut.baseFound) return { ...given, cut };
  const { dir, name } = cut.mosaic;
  const under = tilesUnder(folder, where.affine, dir.header(name));
  const base = where.base?.tile ?? under.find(({ image }) => image !== name) ?? under[0];
  if (!base)
    throw new NotFoundError(`${name} lies on no tile that is here. Put its tiles back.`, { to: 'name-tiles-folder' });
  return { ...given, base, cut: { ...cut, baseFound: true } };
}

/** Once it is known where the picture lies. */
export async function planCutAt(
  folder: Folder,
  given: Settings | Choices,
  cut: CutOfPicture,
  where: Whereabouts,
  watch: Watch,
): Promise<TilesPlan> {
  const { mosaic } = cut;
  const header = mosaic.dir.header(mosaic.name);
  const choices = withKnownCrs(withBase(folder, given, cut, where), where);
  const { base } = measureBase(folder, choices);
  refuseUncuttable(mosaic, cut);
  if (where.restsOn !== 'what was said') refusePosition(folder, base, mosaic);
  const ground = { ...where, notes: [...where.notes, ...notesOnPicture(mosaic, 'cut')] };
  const remembers = isToBeRemembered(folder, mosaic);
  // Tiles may overlap, but a picture that is taken to be one of them is cut for that one alone.
  const isBaseAlone = where.restsOn === 'what is known' && fillsJust(base, where.affine, header);
  const under = tilesUnder(folder, where.affine, header, base, remembers ? mosaic.name : undefined);
  const tiles = isBaseAlone ? [base.tile] : naturalSort(under, ({ name }) => name);
  if (tiles.length === 0) {
    const message = `${mosaic.name} has a position of its own, which is on none of the tiles.`;
    throw new InputError(message, { to: 'say-tiles', with: mosaic.name });
  }
  const layer = cut.layer ?? folder.names.layerCutFrom(mosaic.name, base.tile);
  const from = { ...mosaic, ground, layer };
  const beyond = isBaseAlone
    ? { orders: [], notes: [] }
    : await beyondTiles(folder, cut, base, tiles, { choices, from }, watch);
  const orders = [
    ...tiles.map((tile) => ({
      choices: tile.name === base.tile.name ? choices : { ...choices, base: tile, across: undefined, down: undefined },
      from,
    })),
    ...beyond.orders,
  ];
  const plan = { ...(await planOrders(folder, cut, orders, orders.length > 1, beyond.notes, watch)), choices };
  if (!remembers) return plan;
  const [grid, ...others] = plan.tiles.flatMap(({ name, layers }) =>
    name === BEYOND || cut.size ? [] : layers.map((each) => each.grid),
  );
  const how = howCut(choices, cut, layer, grid && others.every((other) => sameGrid(grid, other)) ? grid : undefined);
  const deed = { ...deedFor(folder, 'cut', mosaic.name, ground.affine, how), ...where.toRemember };
  const ofExport = { ...plan, tiles: plan.tiles.map((tile) => ({ ...tile, deed })) };
  return plan.tiles.length > 0 ? withMore(ofExport, removalByCut(folder, plan, deed, choices.keep)) : plan;
}

/** Every tile that has an image, and no segments of the layer that it would be given. */
export function planCutOfAll(folder: Folder, settings: Settings, cut: CutChoices, watch: Watch): Promise<TilesPlan> {
  // Two downloads of one ground would be given the same names.
  const stems = new Set<string>();
  const isDue = (tile: Tile): boolean => {
    const placed = tile.image ? orNothing(folder.tryPlace(tile)) : undefined;
    const spelling = placed && ownSpelling(folder, placed, cut.layer);
    const isCut = spelling && folder.imagesOf(tile).some((image) => fold(layerOf(image)) === fold(layerOf(spelling)));
    const stem = fold(spelling ? spelling.prefix + spelling.base : tile.name);
    return Boolean(tile.image && !isCut && !stems.has(stem) && stems.add(stem));
  };
  const orders = folder.tiles.filter(isDue).map((base) => ownImage({ ...settings, base }, cut));
  return planOrders(folder, cut, orders, true, [], watch);
}
