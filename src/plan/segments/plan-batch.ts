// Many tiles in one plan.

import type { Settings } from '../../choices/choices.ts';
import { groupBy } from '../../common/collections.ts';
import { attempt, InputError, unlessError } from '../../common/errors.ts';
import { pacer, type Watch } from '../../common/progress.ts';
import { fold, listNames, naturalSort } from '../../common/text.ts';
import type { Folder } from '../../folder/folder.ts';
import { sameCorner, type Tile } from '../../folder/tile.ts';
import { spansGap } from '../../geo/fit.ts';
import type { Layer } from '../../identify/cell.ts';
import { claimImages } from '../../identify/rival-tiles.ts';
import { hasKind, type Note, noteOf } from '../../notes/notes.ts';
import type { TilePlan, TilesPlan } from '../plan.ts';
import { planInFolder, planTile, type Skipped } from './plan-tile.ts';

/**
 * The tiles that have segment images. If two downloads cover the same area and claim the same segments, only one is
 * listed: the one with an image.
 */
export function tilesWithImages(folder: Folder): Tile[] {
  const taken = new Set<Tile>();
  const tiles = folder.tiles.filter((tile) => folder.imagesOf(tile).length > 0);
  const covers = (other: Tile, tile: Tile): boolean => {
    const placed = unlessError(folder.tryPlace(tile));
    const otherPlaced = unlessError(folder.tryPlace(other));
    if (!placed || !otherPlaced || !sameCorner(placed, otherPlaced)) return false;
    const imagesOfOther = new Set(folder.imagesOf(other));
    return folder.imagesOf(tile).every((image) => imagesOfOther.has(image));
  };
  for (const tile of [...tiles.filter(({ image }) => image), ...tiles.filter(({ image }) => !image)]) {
    if (!folder.namesakes(tile).some((other) => taken.has(other) && covers(other, tile))) taken.add(tile);
  }
  return tiles.filter((tile) => taken.has(tile));
}

/** The notice for a folder that has no segment images at all. */
export function noImages({ dir }: Folder): Note {
  const message = `No segment images in ${dir.path}: looked for names such as K1977-92XJ7x4.3-92MKFx4.2.jpg.`;
  return { kind: 'no-images', message, files: [], remedy: { to: 'give-pattern' } };
}

/** Notices for images that are named as segments, but whose tile is missing or whose numbers are out of range. */
export function orphanNotes({ orphans, places }: Folder): Note[] {
  const groups = groupBy(
    naturalSort(orphans, ({ file }) => file),
    ({ name }) => name.flaw ?? fold(name.text),
  );
  return [...groups.values()].map((group): Note => {
    const files = group.map(({ file }) => file);
    const flaw = group[0]?.name.flaw;
    if (flaw) {
      const message = `${listNames(files)} names no cell of the grid: ${flaw}. Correct the numbers in the name.`;
      return { kind: 'bad-name', message, files };
    }
    const message = `No tile in ${places} for ${listNames(files)}. Add the tile's world file.`;
    return { kind: 'no-tile', message, files, remedy: { to: 'name-tiles-folder' } };
  });
}

/**
 * Plans a tile, but throws if its segments would be stretched over a missing neighbour. That is an error in a batch,
 * not a doubt, because one `--force` would accept it for every tile.
 */
function planUnlessStretched(folder: Folder, base: Tile, settings: Settings): TilePlan {
  const plan = planTile(folder, { ...settings, base });
  const misfit = base.image ? undefined : plan.doubts.find(({ kind }) => kind === 'misfit');
  const stretched = ({ cells }: Layer): boolean =>
    cells.every(({ header, window }) => !header || spansGap(header, window));
  if (!misfit || !plan.layers.every(stretched)) return plan;
  throw new InputError(
    `Cannot tell the size of ${base.name}: a tile seems to be missing between it and its neighbour. ` +
      `Put its image beside ${base.file}. ${misfit.message}`,
  );
}

/**
 * Plans one tile of a batch, or returns undefined if its images all belong to other tiles. Throws if an image could
 * belong to two tiles, since a batch cannot ask. `placed` collects the images claimed so far.
 */
function planTileOfBatch(folder: Folder, base: Tile, settings: Settings, placed: Set<string>): TilePlan | undefined {
  if (folder.namesakes(base).length === 0) return planUnlessStretched(folder, base, settings);
  const { images, doubt } = claimImages(folder, folder.place(base));
  const shared = images.find(({ file }) => placed.has(file));
  if (doubt) throw new InputError(doubt.message, doubt.remedy);
  if (shared)
    throw new InputError(`${shared.file} could belong to ${base.file} or to another tile.`, { to: 'name-base' });
  for (const { file } of images) placed.add(file);
  return images.length > 0 ? planUnlessStretched(folder, base, settings) : undefined;
}

/** Plans the world files for several tiles. If one tile fails, its error is recorded and the others go ahead. */
export async function planBatch(
  folder: Folder,
  tiles: readonly Tile[],
  settings: Settings,
  watch: Watch,
): Promise<TilesPlan> {
  const plans: TilePlan[] = [];
  const errors: Note[] = [];
  const placed = new Set<string>();
  const skipped: Skipped = { unsettled: [], files: [] };
  const pace = pacer(watch, 'Reading');
  for (const [i, base] of tiles.entries()) {
    if (pace.due()) await pace.breathe(i / tiles.length);
    const plan = attempt(() => planTileOfBatch(folder, base, settings, placed));
    if (plan instanceof InputError) {
      const images = folder.imagesOf(base);
      // It is no error if the images only have names in another program's style: they may not be segments at all.
      if (images.every(({ role }) => role !== 'segment')) skipped.files.push(...images.map(({ file }) => file));
      else errors.push({ ...noteOf('unplanned', plan, [base.file]), tile: base.name });
    } else if (plan && hasKind(plan.ownNotes, 'no-images')) skipped.unsettled.push(...plan.unsettled);
    else if (plan) plans.push(plan);
  }
  const isEmpty = tiles.length === 0 && folder.orphans.length === 0 && folder.memory.all.length === 0;
  const notices = isEmpty ? [noImages(folder)] : orphanNotes(folder);
  return planInFolder(folder, 'tiles', plans, [...errors, ...notices], skipped);
}

/** The plan with only the wanted tiles and their files. All its notes stay, to explain what was left out. */
export function onlyTiles(plan: TilesPlan, wanted: (tile: TilePlan) => boolean): TilesPlan {
  const tiles = plan.tiles.filter(wanted);
  return tiles.length === plan.tiles.length ? plan : { ...plan, tiles, files: tiles.flatMap(({ files }) => files) };
}
