// A whole cut: which tiles it is for, what each is cut from, and whether there is room.

import type { Choices, CutChoices, Settings } from '../choices/choices.ts';
import { attempt, InputError, orNothing } from '../common/errors.ts';
import type { Watch } from '../common/progress.ts';
import { partOf } from '../common/progress.ts';
import { count, fold, naturalSort, some } from '../common/text.ts';
import type { Lookout } from '../evidence/lookout.ts';
import type { Directory } from '../folder/directory.ts';
import type { Folder } from '../folder/folder.ts';
import { type PlacedTile, type Tile, tileHeader } from '../folder/tile.ts';
import { stemOf } from '../formats/file-types.ts';
import { area, intersection, type Window, windowOf } from '../geo/window.ts';
import type { Base } from '../identify/cell.ts';
import { ownSpelling } from '../identify/namesakes.ts';
import { tilesUnder } from '../identify/span.ts';
import { layerOf, layerOfMosaic } from '../names/names.ts';
import type { Note } from '../notes/notes.ts';
import type { CutJob } from '../raster/jobs.ts';
import { runWorker } from '../raster/run-worker.ts';
import { type CutFrom, cutIntoCells } from './cut-cells.ts';
import { requireRoom } from './cut-job.ts';
import { cutSourceOf, refuseUnfit } from './cut-source.ts';
import { measureBase } from './measure-base.ts';
import { groundOfPicture } from './picture-ground.ts';
import { cutJobsOf, type Plan, type TilePlan } from './plan.ts';
import { planInFolder, planTile } from './plan-tile.ts';

interface CutOrder {
  readonly choices: Choices;
  readonly from: CutFrom;
}

function ownImage(choices: Choices, { layer }: CutChoices): CutOrder {
  const { name, file, image, imageDir } = choices.base;
  if (!image)
    throw new InputError(`${name} has no image to cut. Put it beside ${file}, or name a mosaic with --image.`);
  return { choices, from: { dir: imageDir, name: image, layer } };
}

function planOrder(
  folder: Folder,
  cut: CutChoices,
  { choices, from }: CutOrder,
  blank?: ReadonlySet<string>,
): TilePlan {
  return planTile(folder, choices, (planning) => cutIntoCells(folder, planning, choices, cut, { ...from, blank }));
}

/** What cutting a tile's own image would make, without looking at any pixels. */
export function planOwnCut(folder: Folder, choices: Choices, cut: CutChoices): TilePlan {
  return planOrder(folder, cut, ownImage({ ...choices, cut }, cut));
}

async function finish(
  folder: Folder,
  cut: CutChoices,
  orders: readonly CutOrder[],
  many: boolean,
  notes: Note[],
  watch: Watch,
): Promise<Plan> {
  const planAll = (blank?: ReadonlySet<string>): (TilePlan | Note)[] =>
    orders.map((order) => {
      const { name, file } = order.choices.base;
      const plan = many ? attempt(() => planOrder(folder, cut, order, blank)) : planOrder(folder, cut, order, blank);
      return plan instanceof InputError
        ? { kind: 'unplanned', message: plan.message, files: [file], tile: name }
        : plan;
    });
  const tilesIn = (results: readonly (TilePlan | Note)[]): TilePlan[] => results.filter((result) => 'layers' in result);
  let results = planAll();
  const blank = cut.skipBlank ? await findBlanks(folder.dir, cutJobsOf(tilesIn(results)), watch) : [];
  if (blank.length > 0) {
    results = planAll(new Set(blank));
    notes.push({
      kind: 'blank',
      message: `${count(blank.length, 'blank segment')} left out: ${some(blank)}.`,
      files: blank,
    });
  }
  const tiles = tilesIn(results);
  requireRoom(folder.dir, cutJobsOf(tiles));
  return planInFolder(folder, many ? 'tiles' : 'grid', tiles, [
    ...results.filter((result) => 'kind' in result),
    ...notes,
  ]);
}

function noTileNotes(name: string, base: Base, picture: Window, tiles: readonly PlacedTile[]): Note[] {
  const covered = tiles.map((tile) => windowOf(base.tile.affine, tile.affine, tileHeader(tile) ?? base.size));
  const share = covered.reduce((sum, window) => sum + area(intersection(window, picture)), 0) / area(picture);
  const message = `${Math.max(1, Math.round(100 * (1 - share)))}% of ${name} lies where there is no tile, and is skipped.`;
  return share < 0.999 ? [{ kind: 'no-tile-there', message, files: [name] }] : [];
}

export async function planCut(lookout: Lookout, choices: Choices, cut: CutChoices, watch: Watch): Promise<Plan> {
  const { folder } = lookout;
  const { mosaic } = cut;
  if (!mosaic) return finish(folder, cut, [ownImage(choices, cut)], false, [], watch);
  const { base } = measureBase(folder, choices);
  const header = mosaic.dir.header(mosaic.name);
  refuseUnfit(cutSourceOf(mosaic), cut, { width: 1, height: 1 });
  const ground = await groundOfPicture(lookout, base, mosaic, cut.span, watch);
  const tiles = ground.baseAlone
    ? [base.tile]
    : naturalSort(tilesUnder(folder, ground.affine, header, base), ({ name }) => name);
  if (tiles.length === 0) {
    throw new InputError(
      `${mosaic.name} has a position of its own, which is on none of the tiles. Say what it covers with --span, as in --span 1.`,
    );
  }
  const layer =
    cut.layer ?? layerOfMosaic(stemOf(mosaic.name), (folder.names.borneBy(mosaic.name)[0] ?? base.tile).stem);
  const orders = tiles.map((tile) => ({
    choices: tile.name === base.tile.name ? choices : { ...choices, base: tile, across: undefined, down: undefined },
    from: { ...mosaic, ground, layer },
  }));
  const notes = noTileNotes(mosaic.name, base, windowOf(base.tile.affine, ground.affine, header), tiles);
  return { ...(await finish(folder, cut, orders, tiles.length > 1, ground.baseAlone ? [] : notes, watch)), choices };
}

/** Every tile that has an image, and no segments of the layer that it would be given. */
export function planCutOfAll(folder: Folder, settings: Settings, cut: CutChoices, watch: Watch): Promise<Plan> {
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
  return finish(folder, cut, orders, true, [], watch);
}

async function findBlanks(dir: Directory, jobs: readonly CutJob[], watch: Watch): Promise<string[]> {
  return dir.withScratch(async (scratch) => {
    const names: string[] = [];
    for (const [index, job] of jobs.entries())
      names.push(
        ...(await runWorker('blanks', { job, scratch }, `Reading ${job.source}`, partOf(watch, index, jobs.length))),
      );
    return names;
  });
}
