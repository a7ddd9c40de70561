// Many tiles in one plan.

import type { Settings } from '../../choices/choices.ts';
import { groupBy } from '../../common/collections.ts';
import { attempt, InputError, orNothing } from '../../common/errors.ts';
import { pacer, type Watch } from '../../common/progress.ts';
import { fold, naturalSort, some } from '../../common/text.ts';
import type { Folder } from '../../folder/folder.ts';
import { sameCorner, type Tile } from '../../folder/tile.ts';
import { spansGap } from '../../geo/fit.ts';
import type { Layer } from '../../identify/cell.ts';
import { claimImages } from '../../identify/rival-tiles.ts';
import { hasKind, type Note, noteOf } from '../../notes/notes.ts';
import type { TilePlan, TilesPlan } from '../plan.ts';
import { planInFolder, planTile, type Skipped } from './plan-tile.ts';

/** Tiles that have segment images. Of two downloads of the same ground, the one with an image stands for both. */
export function tilesWithImages(folder: Folder): Tile[] {
  const taken = new Set<Tile>();
  const tiles = folder.tiles.filter((tile) => folder.imagesOf(tile).length > 0);
  const covers = (other: Tile, tile: Tile): boolean => {
    const [a, b] = [orNothing(folder.tryPlace(tile)), orNothing(folder.tryPlace(other))];
    const theirs = new Set(folder.imagesOf(other));
    return Boolean(a && b && sameCorner(a, b)) && folder.imagesOf(tile).every((image) => theirs.has(image));
  };
  for (const tile of [...tiles.filter(({ image }) => image), ...tiles.filter(({ image }) => !image)]) {
    if (!folder.namesakes(tile).some((other) => taken.has(other) && covers(other, tile))) taken.add(tile);
  }
  return tiles.filter((tile) => taken.has(tile));
}

export function noImages({ dir }: Folder): Note {
  const message = `No segment images in ${dir.path}: looked for names such as K1977-92XJ7x4.3-92MKFx4.2.jpg.`;
  return { kind: 'no-images', message, files: [], remedy: { to: 'give-pattern' } };
}

function strayNotes({ strays, places }: Folder): Note[] {
  const groups = groupBy(
    naturalSort(strays, ({ file }) => file),
    ({ name }) => name.flaw ?? fold(name.text),
  );
  return [...groups.values()].map((group) => {
    const files = group.map(({ file }) => file);
    const flaw = group[0]?.name.flaw;
    const message = flaw
      ? `${some(files)} names no cell: ${flaw}. Rename it.`
      : `No tile in ${places} for ${some(files)}. Add the tile's world file.`;
    return flaw
      ? { kind: 'bad-name', message, files }
      : { kind: 'no-tile', message, files, remedy: { to: 'name-tiles-folder' } };
  });
}

/** One `--force` covers every tile of a batch, so what looks like a gap between tiles must not be a mere doubt. */
function planUnstretched(folder: Folder, base: Tile, settings: Settings): TilePlan {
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

/** With nobody to say whose they are, two tiles must not both place the same images. */
function planUnasked(folder: Folder, base: Tile, settings: Settings, placed: Set<string>): TilePlan | undefined {
  if (folder.namesakes(base).length === 0) return planUnstretched(folder, base, settings);
  const { images, doubt } = claimImages(folder, folder.place(base));
  const shared = images.find(({ file }) => placed.has(file));
  if (doubt) throw new InputError(doubt.message, doubt.remedy);
  if (shared)
    throw new InputError(`${shared.file} could belong to ${base.file} or to another tile.`, { to: 'name-base' });
  for (const { file } of images) placed.add(file);
  return images.length > 0 ? planUnstretched(folder, base, settings) : undefined;
}

/** One tile's failure is noted, and does not stop the others. */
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
    const plan = attempt(() => planUnasked(folder, base, settings, placed));
    if (plan instanceof InputError) {
      const images = folder.imagesOf(base);
      // Names that only hint at a tile must not make an error of it.
      if (images.every(({ role }) => role !== 'segment')) skipped.files.push(...images.map(({ file }) => file));
      else errors.push({ ...noteOf('unplanned', plan, [base.file]), tile: base.name });
    } else if (plan && hasKind(plan.ownNotes, 'no-images')) skipped.unsettled.push(...plan.unsettled);
    else if (plan) plans.push(plan);
  }
  const notices =
    tiles.length + folder.strays.length + folder.memory.all.length === 0 ? [noImages(folder)] : strayNotes(folder);
  return planInFolder(folder, 'tiles', plans, [...errors, ...notices], skipped);
}

/** The plan with only some of its tiles' files. Its notes stay, so that what was left out is still told. */
export function onlyTiles(plan: TilesPlan, wanted: (tile: TilePlan) => boolean): TilesPlan {
  const tiles = plan.tiles.filter(wanted);
  return tiles.length === plan.tiles.length ? plan : { ...plan, tiles, files: tiles.flatMap(({ files }) => files) };
}
