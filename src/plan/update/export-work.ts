// What an update does with one export. It is placed or cut by the same plans that `place` and `cut` make.

import { type CutChoices, DEFAULT_CUT, type Settings } from '../../choices/choices.ts';
import { groupBy } from '../../common/collections.ts';
import { InputError, unlessError } from '../../common/errors.ts';
import type { Watch } from '../../common/progress.ts';
import { count, fold } from '../../common/text.ts';
import type { Folder } from '../../folder/folder.ts';
import { gdalViewOf } from '../../folder/gdal-view.ts';
import type { PictureHistory } from '../../folder/memory.ts';
import type { ValidEntry } from '../../folder/valid-entries.ts';
import { offset } from '../../geo/affine.ts';
import type { Grid } from '../../geo/layout.ts';
import { planCutAt } from '../cut/plan-cut.ts';
import { planPlaced } from '../exports/plan-place.ts';
import { removalOfForgotten } from '../exports/removal.ts';
import { historyEntryFor, settingsFromHistory } from '../history-entries.ts';
import { joined, type Part, planOf, type TilesPlan, withFilesAndNotes } from '../plan.ts';
import { mustBeCut } from '../survey/misdrawn.ts';
import type { Due, ForgottenSegments, PictureRecord } from '../survey/picture-record.ts';
import { lacksSegments } from '../survey/read-records.ts';
import { underNewName } from './renamed.ts';
import { treatmentOf, withTransparency } from './treatment.ts';

/** The plan for one export, with the action and the description that the review shows. */
export type Work = Pick<Part, 'action' | 'what'> & { readonly plan: TilesPlan };

/** An export whose position is known, with all that is needed to plan for it. */
export interface DueExport extends PictureRecord, Due {
  readonly folder: Folder;
  readonly settings: Settings;
  readonly watch: Watch;
}

function planPlacing({ folder, file, placement, painted }: DueExport, settings: Settings): TilesPlan {
  const forWholePicture = { ...settings, cut: undefined, pixelSize: undefined, grid: undefined };
  return planOf('images', folder.dir.path, [planPlaced(folder, forWholePicture, file, placement, painted)]);
}

function planCutting(due: DueExport, settings: Settings, cut: CutChoices): Promise<TilesPlan> {
  const { folder, file, placement, transparency, watch } = due;
  if (transparency instanceof InputError && cut.isAutomatic) throw transparency;
  const choices = withTransparency(cut, folder.dir.header(file), unlessError(transparency));
  return planCutAt(folder, settings, { ...choices, mosaic: { dir: folder.dir, name: file } }, placement, watch);
}

/** The plan that corrects the export's own position, if it has a wrong one. That is done even if the export is cut. */
function planOwnPositionFix(due: DueExport): TilesPlan[] {
  const { folder, file, placement, settings } = due;
  const own = gdalViewOf(folder.dir, file).affine;
  const isWrong = own !== undefined && offset(placement.affine, own, folder.dir.header(file)).pixels > 1;
  return isWrong ? [planPlacing(due, settings)] : [];
}

/** The number of segments that a plan cuts, as text such as `12 segments`. */
function segmentCount({ tiles }: TilesPlan): string {
  const pieces = tiles.flatMap(({ cut }) => cut?.pieces ?? []);
  return count(pieces.length, 'segment');
}

function withReason(what: string, why: string | undefined): string {
  return why ? `${what}, ${why}` : what;
}

/** The grid that a cut has on each tile, by the tile's name, as the names of its segments show. */
function gridsOf(folder: Folder, { ownedFiles }: ValidEntry): Map<string, Grid> {
  const segments = new Set(ownedFiles.map(({ name }) => fold(name)));
  const grids = new Map<string, Grid>();
  for (const tile of folder.tiles) {
    const grid = folder.imagesOf(tile).find(({ file }) => segments.has(fold(file)))?.grid;
    if (grid) grids.set(tile.name, grid);
  }
  return grids;
}

/**
 * Repeats the newest placing, and the newest cut into each layer, with the choices that they had. With `keep`, only the
 * files that are missing are made.
 */
async function planAgain(due: DueExport, entries: readonly ValidEntry[], keep: boolean): Promise<TilesPlan> {
  const { folder, file } = due;
  const plans: TilesPlan[] = [];
  for (const [entry] of groupBy(entries, ({ did, how }) => `${did}/${fold(how?.layer ?? '')}`).values()) {
    const settings = { ...settingsFromHistory(entry?.how, due.settings), keep };
    if (entry?.did === 'cut') {
      const cut = { ...DEFAULT_CUT, ...settings.cut, earlierGrids: gridsOf(folder, entry) };
      plans.push(await planCutting(due, settings, cut));
    } else plans.push(planPlacing(due, settings));
  }
  const hasWorldFileOfCanvas = folder.memory.of(file)?.canvas && entries.every(({ did }) => did === 'cut');
  if (hasWorldFileOfCanvas) plans.push(...planOwnPositionFix(due));
  return joined(folder.dir.path, plans);
}

/** The export's history entries that were made for an earlier picture of its name. */
function outdatedEntries({ folder, file, entries }: DueExport): ValidEntry[] {
  return entries.filter((entry) => !folder.memory.isPictureOf(entry, file));
}

async function planNew(due: DueExport): Promise<Work> {
  const { folder, settings, file, placement } = due;
  const { cut, why } = treatmentOf(folder, settings, file, placement.affine);
  if (!cut) return { action: 'place', what: withReason('new: placed whole', why), plan: planPlacing(due, settings) };
  const plan = joined(folder.dir.path, [await planCutting(due, settings, cut), ...planOwnPositionFix(due)]);
  return { action: 'cut', what: withReason(`new: cut into ${segmentCount(plan)}`, why), plan };
}

/** Places or cuts a changed export again, in the same way as before. */
async function planChanged(due: DueExport): Promise<Work> {
  const outdated = outdatedEntries(due);
  const plan = await planAgain(due, outdated, false);
  if (outdated.every(({ did }) => did !== 'cut')) return { action: 'place', what: 'changed: placed again', plan };
  const onlyAdds = plan.files.every(({ kind, action }) => kind !== 'image' || action === 'create');
  const segments = segmentCount(plan);
  const what = onlyAdds ? `changed: ${segments} added to its layer` : `changed: cut again, into ${segments}`;
  return { action: 'cut', what, plan };
}

/** Cuts the missing segments of an export again, and keeps the others. */
async function planMissingSegments(due: DueExport): Promise<Work> {
  const incomplete = due.entries.filter((entry) => lacksSegments(due.folder, entry));
  const plan = await planAgain(due, incomplete, true);
  const notices = plan.notices.filter(({ kind }) => kind !== 'kept');
  const what = `some segments have gone: ${segmentCount(plan)} cut again`;
  return { action: 'cut', what, plan: { ...plan, notices } };
}

/** Cuts an export that QGIS draws wrongly as it is. It keeps its world file, and its segments become its layer. */
async function planMisdrawn(due: DueExport): Promise<Work> {
  const { folder, settings, file, placement } = due;
  const { cut = DEFAULT_CUT, why } = treatmentOf(folder, settings, file, placement.affine);
  const plans = [await planCutting(due, settings, cut), await planAgain(due, outdatedEntries(due), false)];
  const plan = joined(folder.dir.path, plans);
  return { action: 'cut', what: withReason(`was placed whole: now cut into ${segmentCount(plan)}`, why), plan };
}

/** Places or cuts a renamed export in the same way as under its old name. */
async function planRenamed(due: DueExport, before: PictureHistory): Promise<Work> {
  const entries = before.historyEntries.map((entry) => underNewName(due.folder, entry, due.file));
  const plan = await planAgain(due, entries, false);
  const action = entries.some(({ did }) => did === 'cut') ? 'cut' : 'place';
  return { action, what: `was ${before.file}: its layer is renamed`, plan };
}

/** Cuts a changed export over segments that the folder's memory has no entry for. One doubt covers all of them. */
async function planOverForgotten(due: DueExport, { segments, how }: ForgottenSegments): Promise<Work> {
  const { folder, file, placement } = due;
  const settings = settingsFromHistory(how, due.settings);
  const cut = await planCutting(due, settings, { ...DEFAULT_CUT, ...settings.cut });
  const tiles = cut.tiles.map((tile) => ({ ...tile, doubts: tile.doubts.filter(({ kind }) => kind !== 'replace') }));
  const removal = removalOfForgotten(folder, cut, historyEntryFor(folder, 'cut', file, placement.affine, {}), segments);
  const plan = withFilesAndNotes(joined(cut.dir, [{ ...cut, tiles }]), removal);
  return { action: 'cut', what: `changed: cut again, into ${segmentCount(cut)}`, plan };
}

/** Plans one export. Throws `InputError` if it can be neither placed nor cut. */
export function planWork(due: DueExport): Promise<Work> {
  if (due.replaces) return planOverForgotten(due, due.replaces);
  if (due.state === 'new') {
    const before = due.folder.memory.renamedFrom(due.file);
    return before?.historyEntries.length ? planRenamed(due, before) : planNew(due);
  }
  if (mustBeCut(due.folder, due.file)) return planMisdrawn(due);
  return due.state === 'changed' ? planChanged(due) : planMissingSegments(due);
}
