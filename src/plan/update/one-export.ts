// What `update` does with one export. It is placed or cut by the very plans that `place` and `cut` make.

import { type CutChoices, type Settings, USUAL_CUT } from '../../choices/choices.ts';
import { groupBy } from '../../common/collections.ts';
import { InputError } from '../../common/errors.ts';
import type { Watch } from '../../common/progress.ts';
import { count, fold, some } from '../../common/text.ts';
import type { HeldDeed } from '../../folder/deeds-that-hold.ts';
import { headerOf } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { gdalViewOf } from '../../folder/gdal-view.ts';
import { onTiles } from '../../folder/known-image.ts';
import type { Remembered } from '../../folder/memory.ts';
import { stemOf } from '../../formats/file-types.ts';
import type { How } from '../../formats/memory-entry.ts';
import type { VrtSource } from '../../formats/vrt-write.ts';
import { length, offset } from '../../geo/affine.ts';
import { roughly } from '../../geo/decimal.ts';
import { measure } from '../../geo/measure.ts';
import { canvasesIn } from '../../identify/ground/canvases.ts';
import type { Whereabouts } from '../../identify/ground/whereabouts.ts';
import { tilesUnder } from '../../identify/span.ts';
import { hasWordsOf } from '../../names/words.ts';
import { type Note, type NoteKind, noteOf } from '../../notes/notes.ts';
import { planCutAt } from '../cut/plan-cut.ts';
import { withSoftEdgesKept } from '../cut/soft-edges.ts';
import { deedFor, settingsAgain } from '../deeds.ts';
import { cutShortMessage } from '../exports/cut-short.ts';
import { type ExportStatus, missingSegments } from '../exports/export-states.ts';
import { type Answer, NotFoundError } from '../exports/find-ground.ts';
import { isOnFlaw } from '../exports/picture-notes.ts';
import { planPlaced } from '../exports/plan-place.ts';
import { joined, type Part, type Plan, planOf, withMore } from '../plan.ts';
import { isOursToReplace, removalOfForgotten } from '../removal.ts';
import { underNewName, withOldLayerRenamed } from './renamed.ts';
import { mustBeCut, treatmentOf } from './treatment.ts';

/** A part, before it is decided whether it goes ahead. */
export type Draft = Omit<Part, 'included'>;

type Work = Pick<Draft, 'action' | 'idle' | 'what' | 'plan'>;

/** One export whose ground is known, and all that it takes to plan for it. */
interface Export {
  readonly folder: Folder;
  readonly settings: Settings;
  readonly file: string;
  readonly where: Whereabouts;
  readonly watch: Watch;
}

function isOnMap({ memory }: Folder, file: string): boolean {
  const { deeds = [], canvas } = memory.of(file) ?? {};
  return deeds.length > 0 || canvas !== undefined;
}

/** Replacing our own untouched files is no doubt here, nor is overruling a position that was overruled before. */
function doubtsThatStand(folder: Folder, file: string, doubt: Note): Note[] {
  const isKnown = isOnMap(folder, file);
  if (doubt.kind === 'mosaic-position' && isKnown) return [];
  if (doubt.kind !== 'replace' && doubt.kind !== 'override') return [doubt];
  const edited = doubt.files.filter((name) => (name === file ? !isKnown : !isOursToReplace(folder, name, file)));
  if (edited.length === 0) return [];
  const message = `Would replace ${some(edited)}, edited since ${file} was put on the map.`;
  return [isKnown ? { ...doubt, kind: 'replace', message, files: edited } : doubt];
}

function asPartOfUpdate(folder: Folder, file: string, plan: Plan): Plan {
  const isCut = plan.tiles.some(({ cut }) => cut);
  const matters = (note: Note): boolean => !(isCut && isOnFlaw(note));
  const tiles = plan.tiles.map((tile) => ({
    ...tile,
    doubts: tile.doubts.filter(matters).flatMap((doubt) => doubtsThatStand(folder, file, doubt)),
  }));
  return {
    ...plan,
    tiles,
    doubts: tiles.flatMap(({ doubts }) => doubts),
    notices: plan.notices.filter(matters).filter(({ kind }) => kind !== 'loose' && kind !== 'by-time'),
  };
}

function placing({ folder, file, where }: Export, settings: Settings): Plan {
  const plain = { ...settings, cut: undefined, pixelSize: undefined, grid: undefined };
  return planOf('images', folder.dir.path, [planPlaced(folder, plain, file, where)]);
}

async function cutting({ folder, file, where, watch }: Export, settings: Settings, cut: CutChoices): Promise<Plan> {
  const mosaic = { dir: folder.dir, name: file };
  return planCutAt(folder, settings, { ...(await withSoftEdgesKept(mosaic, cut, watch)), mosaic }, where, watch);
}

/** A position that a picture carries is not left wrong, even though it is cut. */
function correcting(picture: Export): Plan[] {
  const { folder, file, where, settings } = picture;
  const own = gdalViewOf(folder.dir, file).affine;
  return own && offset(where.affine, own, folder.dir.header(file)).pixels > 1 ? [placing(picture, settings)] : [];
}

function segmentCount({ tiles }: Plan): string {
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
async function redoing(picture: Export, deeds: readonly HeldDeed[], keep: boolean): Promise<Plan> {
  const { folder, settings, file } = picture;
  const plans: Plan[] = [];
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

function planWork(picture: Export, { state, replaces }: ExportStatus, was?: Remembered): Promise<Work> {
  const deeds = picture.folder.memory.of(picture.file)?.deeds ?? [];
  if (replaces) return planOverForgotten(picture, replaces.segments, replaces.how);
  if (state === 'new') return was?.deeds.length ? planRenamed(picture, was) : planNew(picture);
  if (mustBeCut(picture.folder, picture.file)) return planMisdrawn(picture, deeds);
  return state === 'changed' ? planChanged(picture, deeds) : planMissing(picture, deeds);
}

/** `Covers A-1 and 3 more, at 0.5 m a pixel (2× the tiles). Placed where the canvas Station is.` */
function groundText({ folder, file, where }: Export, { tiles: [first] }: Plan): string | undefined {
  if (!first) return undefined;
  const { tile, crs } = first.base;
  const names = tilesUnder(folder, where.affine, folder.dir.header(file), first.base, file).map(({ name }) => name);
  const pixel = length(where.affine.across);
  const scale = `${measure(pixel, crs?.unit)} a pixel (${roughly(length(tile.affine.across) / pixel, 3)}× the tiles)`;
  return `Covers ${some(names) || 'no tile'}, at ${scale}. Placed ${where.basis}.`;
}

/** Does anything show that it was meant for the map? If not, it may well be a raw scan or a holiday photo. */
function looksLikeExport(folder: Folder, file: string): boolean {
  const isNamed = canvasesIn(folder).some((canvas) => hasWordsOf(stemOf(file), stemOf(canvas.file)));
  const { turn, repeats } = onTiles(folder.image(file)) ?? {};
  const isUnsought =
    folder.evidence.cannotLook !== undefined || cutShortMessage({ dir: folder.dir, name: file }) !== undefined;
  return isNamed || isUnsought || Boolean(turn || repeats) || folder.names.borneBy(file).length > 0;
}

/** A new picture that is not found is a notice, but a changed one leaves the map wrong. */
function failed(folder: Folder, { file, state }: ExportStatus, error: InputError): Work {
  const failure = (kind: NoteKind, what: string): Work => ({
    action: 'none',
    what,
    plan: planOf('images', folder.dir.path, [], [noteOf(kind, error, [file])]),
  });
  const isUnfound = error instanceof NotFoundError && headerOf(folder.dir, file) !== undefined;
  const isShort = cutShortMessage({ dir: folder.dir, name: file }) !== undefined;
  const why = isUnfound ? 'not found on the tiles' : 'cannot be done';
  const what = `${state}: ${isShort ? 'cut short' : why}`;
  if (isOnMap(folder, file) || (!isUnfound && headerOf(folder.dir, file)))
    return failure(isUnfound ? 'not-found' : 'unplanned', what);
  if (looksLikeExport(folder, file)) return failure('new-not-found', what);
  return { ...failure('stranger', why), idle: 'not-found' };
}

export async function planExport(
  folder: Folder,
  settings: Settings,
  status: ExportStatus,
  where: Answer,
  watch: Watch,
): Promise<Draft> {
  const { file, state, renamedFrom } = status;
  const part = {
    name: file,
    exports: { files: [file], state, renamedFrom },
    wasLeftOut: folder.memory.isLeftOut(file),
  };
  if (where instanceof InputError) return { ...part, ...failed(folder, status, where) };
  try {
    const picture = { folder, settings, file, where, watch };
    const was = folder.memory.renamedFrom(file);
    const work = await planWork(picture, status, was);
    const own = asPartOfUpdate(folder, file, work.plan);
    const plan = was && own.tiles.length > 0 ? withOldLayerRenamed(folder, own, file, was) : own;
    return { ...part, ...work, ground: groundText(picture, own), plan };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...part, ...failed(folder, status, new InputError(error.message, error.remedy)) };
  }
}
