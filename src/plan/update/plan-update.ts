// All that is due, as one plan: exports, then segments, then the files for QGIS. Each is planned on the folder as the
// one before will leave it.

import type { Settings } from '../../choices/choices.ts';
import { groupBy, unique } from '../../common/collections.ts';
import type { Watch } from '../../common/progress.ts';
import { count } from '../../common/text.ts';
import { DirectoryAfter } from '../../disk/directory-after.ts';
import { changes, type PlannedFile } from '../../disk/planned-file.ts';
import { Lookout } from '../../evidence/lookout.ts';
import { type Folder, readFolder } from '../../folder/folder.ts';
import { type Finding, type Note, ruleOf } from '../../notes/notes.ts';
import { damageBehind } from '../../raster/decode/damaged-picture.ts';
import { picturesWithLayers } from '../exports/export-states.ts';
import { layeredNotices } from '../exports/picture-notes.ts';
import { sampledNotices, sharedNameNotices, twinNotices } from '../exports/stale-exports.ts';
import { subfolderNotices } from '../exports/subfolders.ts';
import { unsupportedFormatNotices } from '../exports/unsupported-formats.ts';
import {
  type Part,
  type Plan,
  partsOf,
  planOf,
  type QgisPlan,
  type Segment,
  segmentsOf,
  type TilePlan,
  type TilesPlan,
  type UpdatePlan,
} from '../plan.ts';
import { planQgis } from '../qgis/plan-qgis.ts';
import { looseNotes } from '../segments/loose.ts';
import { planAllTiles } from '../segments/plan-with-pixels.ts';
import { exportParts } from './export-parts.ts';
import { forgottenCanvases } from './forgotten-canvases.ts';
import { goneNotices, goneParts } from './gone.ts';
import type { Draft } from './one-export.ts';
import { renamedCanvases } from './renamed.ts';

const QGIS_PART = 'QGIS';

function decided(draft: Draft, { update }: Settings): Part {
  const { name, action, plan } = draft;
  const isSure = plan.doubts.length === 0 || update?.force === true;
  return { ...draft, included: action !== 'none' && plan.errors.length === 0 && (update?.ticks?.get(name) ?? isSure) };
}

/** A line for each layer that has segments to place, and for each tile with a doubt. A map in the other origin is left so. */
function segmentParts({ tiles, dir }: TilesPlan, settings: Settings): Part[] {
  const isUnplaced = ({ hasImage, state, placesItself }: Segment): boolean =>
    hasImage && state === 'new' && !placesItself;
  const isWrong = (finding: Finding | Note): boolean =>
    ruleOf(finding).check === 'fault' && finding.kind !== 'other-origin';
  const isAmiss = (segment: Segment): boolean => isUnplaced(segment) || segment.findings.some(isWrong);
  const due = tiles.filter(
    (tile) => segmentsOf(tile).some(isAmiss) && (tile.files.some(changes) || tile.doubts.length > 0),
  );
  const layersOf = ({ layers }: TilePlan): string =>
    layers.flatMap(({ name, cells }) => (cells.some(isAmiss) ? name || 'Segments' : [])).join(', ');
  return [...groupBy(due, (tile) => layersOf(tile) + (tile.doubts.length > 0 ? ` on ${tile.name}` : ''))].map(
    ([name, same]) => {
      const segments = same.flatMap(segmentsOf);
      const [waiting, where] = [segments.filter(isUnplaced).length, `on ${count(same.length, 'tile')}`];
      const what =
        waiting > 0
          ? `${count(waiting, 'segment')} ${where} placed, having no position`
          : `${count(segments.filter(isAmiss).length, 'segment')} ${where} put right`;
      return decided({ name, action: 'segments', what, plan: planOf('tiles', dir, same) }, settings);
    },
  );
}

/** Where two parts name one file, writing it comes before removing it, and both before leaving it. */
function filesOf(parts: readonly Part[]): PlannedFile[] {
  const files = parts.flatMap(({ included, plan }) => (included ? plan.files : []));
  const rank = (file: PlannedFile): number => Number(changes(file)) + Number(changes(file) && file.action !== 'remove');
  const byName = groupBy(files, ({ name }) => name);
  return [...byName.values()].map((same) => same.reduce((best, file) => (rank(file) >= rank(best) ? file : best)));
}

/** The folder once these parts are written. The exports among them are exports there, even those that are held back. */
function after(
  folder: Folder,
  parts: readonly Part[],
  { update }: Settings,
  staged?: ReadonlyMap<string, string>,
): Lookout {
  const plans = parts.flatMap(({ included, plan }) => (included ? plan : []));
  const tiles = plans.flatMap((plan) => plan.tiles);
  const headers = tiles.flatMap(segmentsOf).flatMap(({ image, header }) => (header ? [[image, header] as const] : []));
  const dir = new DirectoryAfter(folder.dir, filesOf(parts), new Map(headers), staged);
  const claimed = parts.flatMap(({ exports }) => exports?.files ?? []);
  const carried = plans.flatMap(({ remembers = [] }) => remembers.flatMap((each) => ('did' in each ? each : [])));
  const unticked = parts.flatMap(
    ({ name, exports }) => (update?.ticks?.get(name) === false && exports?.state === 'new' && exports.files) || [],
  );
  const leftOut = unticked.map((file) => ({ did: 'left-out', file, width: 1, height: 1 }) as const);
  const memory = folder.memory.assuming(
    [...carried, ...leftOut, ...unique(tiles.flatMap(({ deed }) => deed ?? []))],
    claimed,
  );
  return new Lookout(readFolder(dir, folder.tilesDir, folder.pattern, memory).knowing(folder.evidence));
}

/** A file that somebody has added to holds back only itself, and what is made from it. */
function qgisPart(
  folder: Folder,
  tiles: TilesPlan,
  settings: Settings,
  earlier: readonly PlannedFile[],
): Part & { plan: QgisPlan } {
  const whole = planQgis(folder, tiles, settings);
  const ticked = settings.update?.ticks?.get(QGIS_PART);
  const spared = (ticked ?? settings.update?.force) ? [] : whole.doubts.flatMap(({ files }) => files);
  const taken = new Set(earlier.filter(changes).map(({ name }) => name));
  const goesAhead = ({ name }: { name: string }): boolean =>
    ticked !== false && !taken.has(name) && !spared.some((file) => name === file || name.startsWith(`${file}.`));
  const plan = {
    ...whole,
    files: whole.files.filter(goesAhead),
    overviews: whole.overviews.filter(goesAhead),
    notices: whole.notices.filter(({ kind }) => kind !== 'loose' && kind !== 'no-images'),
  };
  const isDue = whole.files.some(changes) || whole.doubts.length > 0;
  return {
    name: QGIS_PART,
    action: isDue ? 'qgis' : 'none',
    what: 'the files that open every layer are brought up to date',
    plan,
    included: ticked !== false && spared.length === 0,
  };
}

/** What concerns the folder, and no one part. `tiles` is what `batch` would do once the exports are done. */
function folderNotices(folder: Folder, tiles: TilesPlan, parts: readonly Part[]): Note[] {
  const withLayers = picturesWithLayers(folder).map(({ file }) => file);
  return [
    ...tiles.notices.filter(({ tile, kind }) => !tile && kind !== 'no-images' && kind !== 'loose'),
    ...looseNotes(tiles.loose.filter(({ file }) => !withLayers.includes(file))),
    ...goneNotices(parts.flatMap(({ idle, name }) => (idle === 'gone' ? name : []))),
    ...subfolderNotices(folder),
    ...unsupportedFormatNotices(folder),
    ...sampledNotices(folder),
    ...twinNotices(folder),
    ...layeredNotices(folder),
  ];
}

export async function planUpdate(lookout: Lookout, given: Settings, watch: Watch): Promise<UpdatePlan> {
  const settings = { ...given, verify: undefined };
  const asBatch = (on: Lookout, by: Watch): Promise<TilesPlan> =>
    planAllTiles(on, { ...settings, faultsOnly: true }, by);
  const canvases = await forgottenCanvases(lookout, watch);
  const before = await asBatch(lookout, watch);
  const ofExports = await exportParts(lookout, before, settings, watch);
  const { folder } = lookout;
  const present = ofExports.drafts.map((draft) => decided(draft, settings));
  const exports = [...present, ...goneParts(folder, settings, filesOf(present))];
  const changesFolder = exports.some(({ idle }) => idle !== 'gone');
  const next = changesFolder ? after(folder, exports, settings) : lookout;
  const tiles = changesFolder ? await asBatch(next, watch) : before;
  const segments = segmentParts(tiles, settings);
  const parts = [...exports, ...segments];
  const files = filesOf(parts);
  const qgis = qgisPart((segments.length > 0 ? after(folder, parts, settings) : next).folder, tiles, settings, files);

  const planAgain = async (staged: ReadonlyMap<string, string>, by: Watch): Promise<QgisPlan> => {
    const real = after(folder, parts, settings, staged);
    const placed = await asBatch(real, by);
    return qgisPart(real.folder, placed, settings, files).plan;
  };
  const all = [...parts, qgis].map(({ plan }) => plan);
  const ofParts = parts.flatMap(({ included, plan }) => (included && plan.remembers) || []);
  return {
    kind: 'update',
    dir: folder.dir.path,
    parts: qgis.action === 'none' ? parts : [...parts, qgis],
    tiles: all.flatMap((plan) => plan.tiles),
    files: [...files, ...qgis.plan.files],
    overviews: qgis.plan.overviews,
    inQgis: qgis.plan.inQgis,
    remembers: [...canvases, ...renamedCanvases(folder), ...ofExports.deeds, ...ofParts],
    followUpPlan: files.some((file) => file.kind === 'image' && changes(file))
      ? { count: qgis.plan.files.length, plan: planAgain }
      : undefined,
    errors: [...all.flatMap(({ errors }) => errors), ...tiles.errors],
    doubts: all.flatMap(({ doubts }) => doubts),
    notices: [
      ...all.flatMap(({ notices }) => notices),
      ...folderNotices(folder, tiles, exports),
      ...sharedNameNotices(next.folder),
      ...ofExports.notices,
    ],
  };
}

/** Settings that hold back the export whose damage stopped a write. Nothing if something else stopped it. */
export function withoutDamaged(settings: Settings, plan: Plan, error: unknown): Settings | undefined {
  const damage = damageBehind(error);
  const isWritten = ({ included, exports }: Part): boolean =>
    included && (exports?.files ?? []).some((file) => file === damage?.picture);
  if (!damage || !partsOf(plan).some(isWritten)) return undefined;
  const damaged = new Map(settings.update?.damaged).set(damage.picture, damage.message);
  return { ...settings, update: { ...settings.update, damaged } };
}
