// The full survey of a folder. It does all the pixel matching and reclassifying that an update needs, so that planning
// only has to read its records.

import type { Settings } from '../../choices/choices.ts';
import { isDefined, unique } from '../../common/collections.ts';
import { InputError } from '../../common/errors.ts';
import type { Watch } from '../../common/progress.ts';
import { naturalSort } from '../../common/text.ts';
import { referenceTiles } from '../../evidence/pictures.ts';
import type { PixelMatcher } from '../../evidence/pixel-matcher.ts';
import type { Folder } from '../../folder/folder.ts';
import type { HistoryEntry } from '../../formats/memory-entry.ts';
import type { Affine } from '../../geo/affine.ts';
import type { PlacementHints } from '../../identify/placement/clues.ts';
import { slicesWith } from '../../identify/placement/slices.ts';
import type { Note } from '../../notes/notes.ts';
import { type Compared, compareWithTiles, unrecognisedUncut } from '../exports/compare.ts';
import { type Answer, answerFor, findPlacements, givenSpan, recallPlacement } from '../exports/find-placement.ts';
import { findGroundLoss, paintedAreaOfExport, replacedBy } from '../exports/ground-loss.ts';
import { historyEntryFor } from '../history-entries.ts';
import { segmentsOf, type TilesPlan } from '../plan.ts';
import { planAllTiles } from '../segments/plan-with-pixels.ts';
import { failureOf, transparentFailure, unusableNameError } from './export-failure.ts';
import { findForgottenCanvases } from './forgotten-canvases.ts';
import {
  type ForgottenSegments,
  type FullSurvey,
  needsUpdate,
  type Outcome,
  type PictureRecord,
  type SurveyedPicture,
} from './picture-record.ts';
import { surveyFiles, unrecognisedRecord } from './read-records.ts';
import { compareWithLayer, type LayerComparison } from './without-memory.ts';

/** The settings with which an update plans segments: it fixes only what is wrong, and compares none with its tile. */
export function segmentSettings(settings: Settings): Settings {
  return { ...settings, verify: undefined, faultsOnly: true };
}

/**
 * Finds the pictures that were mistaken for something else: canvases that the memory has lost, and exports taken for
 * tiles.
 */
async function correctImageRoles(scanned: PixelMatcher, settings: Settings, watch: Watch) {
  const canvases = await findForgottenCanvases(scanned, watch);
  const canvasEntries = canvases.map(({ historyEntry }) => historyEntry);
  const withCanvases = scanned.assuming(canvasEntries, []);
  const batch = await planAllTiles(withCanvases, segmentSettings(settings), watch);
  const positioned = unrecognisedUncut(withCanvases.folder, batch);
  const { matcher, compared } = await compareWithTiles(withCanvases, positioned, false, watch);
  const segments = matcher === withCanvases ? batch : await planAllTiles(matcher, segmentSettings(settings), watch);
  return { matcher, canvases, compared, segments };
}

/**
 * Whether a picture that was left out stays out. Ticking it or naming its tiles includes it again, with all its sibling
 * slices.
 */
function staysLeftOut(folder: Folder, { ticks, spans }: Settings, { file, isLeftOut }: PictureRecord): boolean {
  const files = slicesWith(folder, file)?.files ?? [file];
  const partName = slicesWith(folder, file)?.whole ?? file;
  return isLeftOut && ![partName, ...files].some((name) => ticks?.get(name) || spans?.has(name));
}

/** What the user, and the picture's name, say about where it lies. */
function hintsFor(folder: Folder, segments: TilesPlan, settings: Settings, record: PictureRecord): PlacementHints {
  const { file, repair, renamedFrom } = record;
  const span = givenSpan(folder, settings, file);
  if (span) return span;
  const answer = answerFor(folder, settings, file);
  const namedTile = segments.tiles.find((tile) => segmentsOf(tile).some(({ image }) => image === file));
  const staysInPlace = repair !== undefined || (renamedFrom !== undefined && !namedTile);
  if (staysInPlace) return { asBefore: true, position: 'ignore', answer };
  return { base: namedTile?.base, fillsBase: namedTile && 'by-its-name', position: 'test', answer };
}

/** Where each of these pictures lies, or why that cannot be told, by file name. */
async function locate(
  matcher: PixelMatcher,
  records: readonly PictureRecord[],
  segments: TilesPlan,
  settings: Settings,
  watch: Watch,
): Promise<Map<string, Answer>> {
  const { folder } = matcher;
  const tiles = records.length > 0 ? referenceTiles(folder) : [];
  const toPlace = records.map((record) => ({
    dir: folder.dir,
    name: record.file,
    hints: hintsFor(folder, segments, settings, record),
  }));
  // The search is quicker if it knows where a picture is painted. A picture that is known not to be found is not read.
  for (const picture of toPlace) {
    if (recallPlacement(matcher, picture, tiles) === undefined) await matcher.transparencyOf(picture.name, watch);
  }
  const answers = await findPlacements(matcher, toPlace, watch, tiles);
  return new Map(toPlace.map(({ name }, i) => [name, answers[i] as Answer]));
}

/** The cuts that an update would make of a picture at `geoTransform`, as far as it matters for what they replace. */
function likelyCuts(folder: Folder, { file, entries }: PictureRecord, geoTransform: Affine): HistoryEntry[] {
  const ownLayers = entries.filter(({ did }) => did === 'cut').map(({ how }) => how?.layer);
  const layers = ownLayers.length > 0 ? unique(ownLayers) : [folder.names.layerCutFrom(file)];
  return layers.map((layer) => historyEntryFor(folder, 'cut', file, geoTransform, { layer }));
}

/** The outcome for a picture that needs an update, once it has been searched for. */
async function outcomeOfDue(
  matcher: PixelMatcher,
  settings: Settings,
  record: PictureRecord,
  { placement, replaces }: { placement: Answer; replaces?: ForgottenSegments },
  watch: Watch,
): Promise<Outcome> {
  const { folder } = matcher;
  const { file } = record;
  const damage = settings.update?.damaged?.get(file);
  if (damage) return failureOf(folder, file, new InputError(damage));
  if (placement instanceof InputError) return failureOf(folder, file, placement);
  const nameError = unusableNameError(file);
  if (nameError) return failureOf(folder, file, nameError);

  const transparency = await matcher.transparencyOf(file, watch);
  const painted = await paintedAreaOfExport(matcher, file, watch);
  // A slice of a canvas can be empty without that being a mistake.
  if (painted.length === 0 && !slicesWith(folder, file)) return transparentFailure(file, record.state !== 'new');

  const replaced = replaces
    ? { entries: [], segments: replaces.segments.map(({ image }) => image) }
    : replacedBy(folder, file, likelyCuts(folder, record, placement.affine));
  const loss = await findGroundLoss(matcher, file, placement.affine, replaced, watch);
  return { kind: 'due', placement, transparency, painted, loss, replaces };
}

/** The pictures that came with a position which the tiles confirm exactly. */
function confirmedPictures(folder: Folder, compared: readonly Compared[]): SurveyedPicture[] {
  const isConfirmed = ({ file, found, isElsewhere, undecided }: Compared): boolean =>
    found !== undefined && found.near === undefined && !isElsewhere && !undecided && folder.image(file).role !== 'tile';
  return compared.filter(isConfirmed).map(({ file, affine }) => ({
    ...unrecognisedRecord(folder, file),
    state: 'placed',
    outcome: { kind: 'confirmed', geoTransform: affine },
  }));
}

function comparisonNotices({ file, notices, undecided }: Compared): readonly Note[] {
  return undecided ? [{ kind: 'changed-export', message: undecided, files: [file] }] : notices;
}

/**
 * Surveys the folder for an update, reading pixels where needed. `scanned` only gains cached search results. Any
 * corrected image roles are in the `folder` of the returned survey.
 */
export async function surveyFolder(scanned: PixelMatcher, settings: Settings, watch: Watch): Promise<FullSurvey> {
  const { matcher, canvases, compared, segments } = await correctImageRoles(scanned, settings, watch);
  const { folder, pictures, notices } = surveyFiles(matcher.folder);
  const misplaced = compared.filter(({ file, isElsewhere }) => isElsewhere && !folder.memory.of(file));
  const records = [...pictures, ...misplaced.map(({ file }) => unrecognisedRecord(folder, file))];

  const layerComparisons = new Map<string, LayerComparison>();
  for (const { file, unrecordedLayer } of records) {
    if (unrecordedLayer)
      layerComparisons.set(file, await compareWithLayer(matcher, segments, settings, unrecordedLayer, watch));
  }
  const toLocate = records.filter((record) => needsUpdate(record) && !staysLeftOut(folder, settings, record));
  const placements = await locate(matcher, toLocate, segments, settings, watch);

  const withOutcome = async (listed: PictureRecord): Promise<SurveyedPicture> => {
    const ofLayer = layerComparisons.get(listed.file)?.due;
    const record: PictureRecord = ofLayer ? { ...listed, state: ofLayer.replaces ? 'changed' : 'new' } : listed;
    if (!needsUpdate(record)) return { ...record, outcome: { kind: 'nothing-due' } };
    if (staysLeftOut(folder, settings, record)) return { ...record, outcome: { kind: 'left-out' } };
    const found = ofLayer ?? { placement: placements.get(record.file) as Answer };
    return { ...record, outcome: await outcomeOfDue(matcher, settings, record, found, watch) };
  };
  const surveyed = confirmedPictures(folder, compared);
  for (const record of records) surveyed.push(await withOutcome(record));

  const ofLayers = [...layerComparisons.values()];
  return {
    folder: matcher.folder,
    pictures: naturalSort(surveyed, ({ file }) => file),
    notices,
    comparisonNotices: [
      ...compared.flatMap(comparisonNotices),
      ...ofLayers.map(({ notice }) => notice).filter(isDefined),
    ],
    segments,
    recovered: [...canvases, ...ofLayers.map(({ recovered }) => recovered).filter(isDefined)],
  };
}
