// The part of an update for one surveyed picture: its work, its doubts and its destination.

import type { Settings } from '../../choices/choices.ts';
import { isDefined } from '../../common/collections.ts';
import { attempt, InputError } from '../../common/errors.ts';
import type { Watch } from '../../common/progress.ts';
import { listNames } from '../../common/text.ts';
import type { Folder } from '../../folder/folder.ts';
import { gdalViewOf } from '../../folder/gdal-view.ts';
import { readTileFacts } from '../../folder/tile-facts.ts';
import type { Affine } from '../../geo/affine.ts';
import { footprintOverlap } from '../../geo/footprint.ts';
import type { Placement } from '../../identify/placement/placement.ts';
import { tilesUnder } from '../../identify/span.ts';
import type { Note } from '../../notes/notes.ts';
import { groundLossNote } from '../exports/ground-loss.ts';
import { isOnFlaw } from '../exports/picture-notes.ts';
import { planPlaced } from '../exports/plan-place.ts';
import { isOursToReplace } from '../exports/removal.ts';
import { type Part, planOf, type TilesPlan, withFilesAndNotes } from '../plan.ts';
import { failureOf, isUnrelated, refuseLongNames } from '../survey/export-failure.ts';
import type { Failure, PictureRecord, SurveyedPicture } from '../survey/picture-record.ts';
import { describeDestination } from './destination.ts';
import { type DueExport, planWork } from './export-work.ts';
import type { Draft } from './inclusion.ts';
import { withOldLayerRenamed } from './renamed.ts';
import { leftOutDraft } from './set-aside.ts';

/**
 * A doubt of `place` or `cut` as it applies to an update, or undefined if it does not apply. An update may replace the
 * export's own unedited files, and may overrule a position that it has overruled before.
 */
function doubtInUpdate(folder: Folder, file: string, doubt: Note): Note | undefined {
  const isOnMap = folder.memory.isOnMap(file);
  if (doubt.kind === 'mosaic-position' && isOnMap) return undefined;
  if (doubt.kind !== 'replace' && doubt.kind !== 'override') return doubt;
  const edited = doubt.files.filter((name) => (name === file ? !isOnMap : !isOursToReplace(folder, name, file)));
  if (edited.length === 0) return undefined;
  if (!isOnMap) return doubt;
  const message = `Would replace ${listNames(edited)}, edited since ${file} was put on the map.`;
  return { ...doubt, kind: 'replace', message, files: edited };
}

/** A plan of `place` or `cut`, with only the notes that apply to an update. */
function withNotesForUpdate(folder: Folder, file: string, plan: TilesPlan): TilesPlan {
  const isCut = plan.tiles.some(({ cut }) => cut);
  const applies = (note: Note): boolean => !(isCut && isOnFlaw(note));
  const tiles = plan.tiles.map((tile) => ({
    ...tile,
    doubts: tile.doubts
      .filter(applies)
      .map((doubt) => doubtInUpdate(folder, file, doubt))
      .filter(isDefined),
  }));
  return {
    ...plan,
    tiles,
    doubts: tiles.flatMap(({ doubts }) => doubts),
    notices: plan.notices.filter(applies).filter(({ kind }) => kind !== 'loose' && kind !== 'by-time'),
  };
}

/** If neither the export nor its tiles have a CRS, it takes the one that was given for another era of the same area. */
function withCrsOfOtherEras(folder: Folder, file: string, placement: Placement): Placement {
  const footprint = { ...folder.dir.header(file), geoTransform: placement.affine };
  const otherEra = folder.memory.validEntries.find(
    (entry) => entry.how?.crs && footprintOverlap(footprint, entry).isMostOfSmaller,
  );
  if (placement.crs || !otherEra) return placement;
  const tiles = tilesUnder(folder, placement.affine, footprint, undefined, file);
  const hasCrs = tiles.some((tile) => readTileFacts(tile).crs) || gdalViewOf(folder.dir, file).crs;
  return hasCrs ? placement : { ...placement, crs: otherEra.how?.crs };
}

function identifyingFields({
  file,
  state,
  renamedFrom,
  isLeftOut,
}: PictureRecord): Pick<Part, 'name' | 'exports' | 'wasLeftOut'> {
  return { name: file, exports: { files: [file], state, renamedFrom }, wasLeftOut: isLeftOut };
}

function failedDraft({ dir }: Folder, record: PictureRecord, failure: Failure): Draft {
  const { cause, note, question } = failure;
  const draft = {
    ...identifyingFields(record),
    action: 'none',
    question,
    plan: planOf('images', dir.path, [], [note]),
  } as const;
  if (isUnrelated(failure)) return { ...draft, what: cause, idle: 'not-found' };
  return { ...draft, what: `${record.state}: ${cause}` };
}

/** The draft for an export that is to be placed or cut. Throws `InputError` if neither is possible. */
async function dueDraft(due: DueExport): Promise<Draft> {
  const { folder, file, placement, loss } = due;
  const work = await planWork(due);
  let plan = withNotesForUpdate(folder, file, work.plan);
  const [firstTile] = plan.tiles;
  const before = folder.memory.renamedFrom(file);
  if (before && firstTile) plan = withOldLayerRenamed(folder, plan, file, before);
  if (loss) plan = withFilesAndNotes(plan, { files: [], notes: [groundLossNote(file, loss)] });
  refuseLongNames(file, plan.files);
  const destination = firstTile && describeDestination(folder, file, placement, firstTile.base);
  return { ...identifyingFields(due), ...work, ...destination, loss, question: placement.question, plan };
}

/** The draft that remembers a picture as placed and changes no file, or undefined if the picture is on no tile. */
function confirmedDraft(folder: Folder, settings: Settings, file: string, affine: Affine): Draft | undefined {
  const placement = { affine, restsOn: 'its pixels', basis: 'by its own position', notes: [] } as const;
  const tile = attempt(() => planPlaced(folder, { ...settings, keep: true }, file, placement));
  if (tile instanceof InputError) return undefined;
  const files = tile.files.filter(({ action }) => action === 'unchanged');
  return {
    name: file,
    exports: { files: [file], state: 'placed' },
    action: 'place',
    what: 'is in its place already',
    plan: planOf('images', folder.dir.path, [{ ...tile, files, doubts: [], notices: [] }]),
  };
}

/** The draft for one picture, or undefined if the update has nothing to say about it. */
export async function planPicture(
  folder: Folder,
  settings: Settings,
  { outcome, ...record }: SurveyedPicture,
  watch: Watch,
): Promise<Draft | undefined> {
  if (outcome.kind === 'nothing-due') return undefined;
  if (outcome.kind === 'left-out') return leftOutDraft(folder, record);
  if (outcome.kind === 'confirmed') return confirmedDraft(folder, settings, record.file, outcome.geoTransform);
  if (outcome.kind === 'failed') return failedDraft(folder, record, outcome);
  try {
    const placement = withCrsOfOtherEras(folder, record.file, outcome.placement);
    return await dueDraft({ ...record, ...outcome, placement, folder, settings, watch });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The position is known by now, so this must not pass as a picture that was not found.
    return failedDraft(folder, record, failureOf(folder, record.file, new InputError(error.message, error.remedy)));
  }
}
