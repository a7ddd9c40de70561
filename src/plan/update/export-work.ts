// What is to be done with one export. It is placed or cut by the very plans that `place` and `cut` make.

import { type CutChoices, type Settings, USUAL_CUT } from '../../choices/choices.ts';
import { groupBy } from '../../common/collections.ts';
import type { Watch } from '../../common/progress.ts';
import { count, fold } from '../../common/text.ts';
import type { HeldDeed } from '../../folder/deeds-that-hold.ts';
import type { Folder } from '../../folder/folder.ts';
import { gdalViewOf } from '../../folder/gdal-view.ts';
import type { Remembered } from '../../folder/memory.ts';
import type { How } from '../../formats/memory-entry.ts';
import type { VrtSource } from '../../formats/vrt-write.ts';
import { offset } from '../../geo/affine.ts';
import type { Whereabouts } from '../../identify/ground/whereabouts.ts';
import { planCutAt } from '../cut/plan-cut.ts';
import { withSoftEdgesKept } from '../cut/soft-edges.ts';
import { deedFor, settingsAgain } from '../deeds.ts';
import { type ExportStatus, missingSegments } from '../exports/export-states.ts';
import { planPlaced } from '../exports/plan-place.ts';
import { joined, type Part, planOf, type TilesPlan, withMore } from '../plan.ts';
import { removalOfForgotten } from '../removal.ts';
import { underNewName } from './renamed.ts';
import { mustBeCut, treatmentOf } from './treatment.ts';

export type Work = Pick<Part, 'action' | 'idle' | 'what'> & { readonly plan: TilesPlan };

/** One export whose ground is known, and all that it takes to plan for it. */
export interface Export {
  readonly folder: Folder;
  readonly settings: Settings;
  readonly file: string;
  readonly where: Whereabouts;
  readonly watch: Watch;
}

function placing({ folder, file, where }: Export, settings: Settings): TilesPlan {
  const plain = { ...settings, cut: undefined, pixelSize: undefined, grid: undefined };
  return planOf('images', folder.dir.path, [planPlaced(folder, plain, file, where)]);
}

async function cutting(
  { folder, file, where, watch }: Export,
  settings: Settings,
  cut: CutChoices,
): Promise<TilesPlan> {
  const mosaic = { dir: folder.dir, name: file };
  return planCutAt(folder, settings, { ...(await withSoftEdgesKept(mosaic, cut, watch)), mosaic }, where, watch);
}

/** A position that a picture carries is not left wrong, even though it is cut. */
function correcting(picture: Export): TilesPlan[] {
  const { folder, file, where, settings } = picture;
  const own = gdalViewOf(folder.dir, file).affine;
  return own && offset(where.affine, own, folder.dir.header(file)).pixels > 1 ? [placing(picture, settings)] : [];
}

function segmentCount({ tiles }: TilesPlan): string {
  const pieces = tiles.flatMap(({ cut }) => cut?.pieces ?? []);
  return count(pieces.length, 'segment');
}

async function planNew(picture: Export): Promise<Work> {
  const { folder, settings, file, where } = picture;
  const { cut, why } = treatmentOf(folder, settings, file, where.affine);
  if (!cut) return { action: 'place', what: `new: placed whole, ${why}`, plan: placing(picture, settings) };
  const plan = joined(folder.dir.path, [await cutting(picture, settings, cut), ...correcting(picture)]);
  return { action: 'cut', what: `new: cut into ${segmentCount(plan)}, ${why}`, plan };
}

/** The last of each kind of deed, with the choices that it had. Under `keep`, only what is missing is made. */
async function redoing(picture: Export, deeds: readonly HeldDeed[], keep: boolean): Promise<TilesPlan> {
  const { folder, settings, file } = picture;
  const plans: TilesPlan[] = [];
  for (const [deed] of groupBy(deeds, ({ did, how }) => `${did}/${fold(how?.layer ?? '')}`).values()) {
    const again = { ...settingsAgain(deed?.how, settings), keep };
    const isCut = deed?.did === 'cut';
    plans.push(isCut ? await cutting(picture, again, { ...USUAL_CUT, ...again.cut }) : placing(picture, again));
  }
  const keepsWorldFile = folder.memory.of(file)?.canvas && deeds.every(({ did }) => did === 'cut');
  return joined(folder.dir.path, keepsWorldFile ? [...plans, ...correcting(picture)] : plans);
}

async function planChanged(picture: Export, deeds: readonly HeldDeed[]): Promise<Work> {
  const { folder, file } = picture;
  const outdated = deeds.filter((deed) => !folder.memory.isPictureOf(deed, file));
  const plan = await redoing(picture, outdated, false);
  if (outdated.every(({ did }) => did !== 'cut')) return { action: 'place', what: 'changed: placed again', plan };
  const adds = plan.files.every(({ kind, action }) => kind !== 'image' || action === 'create');
  const segments = segmentCount(plan);
  const what = adds ? `changed: ${segments} added to its layer` : `changed: cut again, into ${segments}`;
  return { action: 'cut', what, plan };
}

async function planMissing(picture: Export, deeds: readonly HeldDeed[]): Promise<Work> {
  const lacking = deeds.filter((deed) => missingSegments(picture.folder, deed).length > 0);
  const plan = await redoing(picture, lacking, true);
  const notices = plan.notices.filter(({ kind }) => kind !== 'kept');
  return {
    action: 'cut',
    what: `some segments have gone: ${segmentCount(plan)} cut again`,
    plan: { ...plan, notices },
  };
}

/** It keeps its world file, and its segments take its place among the layers. */
async function planMisdrawn(picture: Export, deeds: readonly HeldDeed[]): Promise<Work> {
  const { folder, settings, file, where } = picture;
  const { cut = USUAL_CUT, why } = treatmentOf(folder, settings, file, where.affine);
  const outdated = deeds.filter((deed) => !folder.memory.isPictureOf(deed, file));
  const plan = joined(folder.dir.path, [
    await cutting(picture, settings, cut),
    await redoing(picture, outdated, false),
  ]);
  return { action: 'cut', what: `was placed whole: now cut into ${segmentCount(plan)}, ${why}`, plan };
}

/** It is done as it was under its old name. */
async function planRenamed(picture: Export, was: Remembered): Promise<Work> {
  const deeds = was.deeds.map((deed) => underNewName(picture.folder, deed, picture.file));
  const plan = await redoing(picture, deeds, false);
  const action = deeds.some(({ did }) => did === 'cut') ? 'cut' : 'place';
  return { action, what: `was ${was.file}: its layer is renamed`, plan };
}

/** One doubt stands for all the segments that it replaces. */
async function planOverForgotten(picture: Export, segments: readonly VrtSource[], how?: How): Promise<Work> {
  const { folder, file, where } = picture;
  const again = settingsAgain(how, picture.settings);
  const plan = await cutting(picture, again, { ...USUAL_CUT, ...again.cut });
  const tiles = plan.tiles.map((tile) => ({ ...tile, doubts: tile.doubts.filter(({ kind }) => kind !== 'replace') }));
  const deed = deedFor(folder, 'cut', file, where.affine, {});
  const whole = withMore(joined(plan.dir, [{ ...plan, tiles }]), removalOfForgotten(folder, plan, deed, segments));
  return { action: 'cut', what: `changed: cut again, into ${segmentCount(plan)}`, plan: whole };
}

export function planWork(picture: Export, { state, replaces }: ExportStatus, was?: Remembered): Promise<Work> {
  const deeds = picture.folder.memory.of(picture.file)?.deeds ?? [];
  if (replaces) return planOverForgotten(picture, replaces.segments, replaces.how);
  if (state === 'new') return was?.deeds.length ? planRenamed(picture, was) : planNew(picture);
  if (mustBeCut(picture.folder, picture.file)) return planMisdrawn(picture, deeds);
  return state === 'changed' ? planChanged(picture, deeds) : planMissing(picture, deeds);
}
