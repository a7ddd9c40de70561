// Plans all that is due, from one survey of the folder: the exports, then the segments, then the files for QGIS. Each of
// the three is planned on the folder as the one before will leave it.

import type { Settings } from '../../choices/choices.ts';
import type { Watch } from '../../common/progress.ts';
import { changes } from '../../disk/planned-file.ts';
import { PixelMatcher } from '../../evidence/pixel-matcher.ts';
import type { Folder } from '../../folder/folder.ts';
import type { Note } from '../../notes/notes.ts';
import { pictureErrorIn } from '../../raster/decode/damaged-picture.ts';
import { type FollowUpPlan, type Part, type Plan, partsOf, type TilesPlan, type UpdatePlan } from '../plan.ts';
import { looseNotes } from '../segments/loose.ts';
import { planAllTiles } from '../segments/plan-with-pixels.ts';
import { goneNotices, sharedNameNotices } from '../survey/folder-notices.ts';
import type { FullSurvey } from '../survey/picture-record.ts';
import { segmentSettings, surveyFolder } from '../survey/survey.ts';
import { exportDrafts } from './export-parts.ts';
import { folderAfterWriting } from './folder-after.ts';
import { goneParts } from './gone.ts';
import { includedFiles, includedPlans, withInclusion, withRenamesInStep } from './inclusion.ts';
import { qgisPart } from './qgis-part.ts';
import { renamedCanvases } from './renamed.ts';
import { segmentParts } from './segment-parts.ts';

function planSegmentsIn(folder: Folder, settings: Settings, watch: Watch): Promise<TilesPlan> {
  return planAllTiles(new PixelMatcher(folder), segmentSettings(settings), watch);
}

async function exportParts(survey: FullSurvey, settings: Settings, watch: Watch): Promise<Part[]> {
  const drafts = await exportDrafts(survey, settings, watch);
  const present = withRenamesInStep(drafts.map((draft) => withInclusion(draft, settings)));
  return [...present, ...goneParts(survey.folder, settings, includedFiles(present))];
}

/**
 * The notices of the segments' plan that are not about a single tile. A picture that has a layer of its name is not
 * reported as loose, which means having no place on the map.
 */
function segmentNotices({ pictures }: FullSurvey, { notices, loose }: TilesPlan): Note[] {
  const withLayers = new Set(pictures.filter(({ unrecordedLayer }) => unrecordedLayer).map(({ file }) => file));
  return [
    ...notices.filter(({ tile, kind }) => !tile && kind !== 'no-images' && kind !== 'loose'),
    ...looseNotes(loose.filter(({ file }) => !withLayers.has(file))),
  ];
}

/**
 * The survey's notices about the folder. Those about deleted exports and shared names describe the folder after the
 * update.
 */
function folderNoticesAfter(survey: FullSurvey, exports: readonly Part[], after: Folder): Note[] {
  const staying = exports.filter(({ idle }) => idle === 'gone').map(({ name }) => name);
  return [
    ...goneNotices(staying),
    ...survey.notices.filter(({ kind }) => kind !== 'export-gone' && kind !== 'shared-name'),
    ...sharedNameNotices(after),
  ];
}

/** Plans the files for QGIS again, once the images that they open have been cut and their real headers can be read. */
function replanQgis(folder: Folder, parts: readonly Part[], settings: Settings): FollowUpPlan['plan'] {
  return async (staged, watch) => {
    const written = folderAfterWriting(folder, parts, settings, staged);
    return qgisPart(written, await planSegmentsIn(written, settings, watch), settings, includedFiles(parts)).plan;
  };
}

async function planFromSurvey(survey: FullSurvey, settings: Settings, watch: Watch): Promise<UpdatePlan> {
  const { folder } = survey;
  const exports = await exportParts(survey, settings, watch);

  const exportsChangeFolder = exports.some(({ idle }) => idle !== 'gone');
  const afterExports = exportsChangeFolder ? folderAfterWriting(folder, exports, settings) : folder;
  const tiles = exportsChangeFolder ? await planSegmentsIn(afterExports, settings, watch) : survey.segments;
  const segments = segmentParts(tiles, settings);
  const parts = [...exports, ...segments];
  const files = includedFiles(parts);

  const afterSegments = segments.length > 0 ? folderAfterWriting(folder, parts, settings) : afterExports;
  const qgis = qgisPart(afterSegments, tiles, settings, files);

  const plans = [...parts, qgis].map(({ plan }) => plan);
  const cutsImages = files.some((file) => file.kind === 'image' && changes(file));
  return {
    kind: 'update',
    dir: folder.dir.path,
    parts: qgis.action === 'none' ? parts : [...parts, qgis],
    tiles: plans.flatMap((plan) => plan.tiles),
    files: [...files, ...qgis.plan.files],
    overviews: qgis.plan.overviews,
    inQgis: qgis.plan.inQgis,
    remembers: [
      ...renamedCanvases(folder),
      ...survey.recovered,
      ...includedPlans(parts).flatMap(({ remembers = [] }) => remembers),
    ],
    followUpPlan: cutsImages ? { count: qgis.plan.files.length, plan: replanQgis(folder, parts, settings) } : undefined,
    errors: [...plans.flatMap(({ errors }) => errors), ...tiles.errors],
    doubts: plans.flatMap(({ doubts }) => doubts),
    notices: [
      ...plans.flatMap(({ notices }) => notices),
      ...segmentNotices(survey, tiles),
      ...folderNoticesAfter(survey, exports, afterExports),
      ...survey.comparisonNotices,
    ],
  };
}

/** Surveys the folder, and plans everything that `update` would do. */
export async function planUpdate(matcher: PixelMatcher, given: Settings, watch: Watch): Promise<UpdatePlan> {
  const settings = { ...given, verify: undefined };
  return planFromSurvey(await surveyFolder(matcher, settings, watch), settings, watch);
}

/** Settings that hold back the export whose damage stopped a write, or undefined if something else stopped it. */
export function withoutDamaged(settings: Settings, plan: Plan, error: unknown): Settings | undefined {
  const damage = pictureErrorIn(error);
  if (!damage) return undefined;
  const wasBeingWritten = partsOf(plan).some(
    ({ included, exports }) => included && exports?.files.includes(damage.picture),
  );
  if (!wasBeingWritten) return undefined;
  const damaged = new Map(settings.update?.damaged).set(damage.picture, damage.message);
  return { ...settings, update: { ...settings.update, damaged } };
}
