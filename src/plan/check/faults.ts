// Turns a plan into the report of `check`. Anything that the plan would change is a fault in the folder as it is now.

import type { Choices, Settings } from '../../choices/choices.ts';
import { remember, unique } from '../../common/collections.ts';
import { attempt, EmptyFileError, InputError } from '../../common/errors.ts';
import { fold, naturalSort } from '../../common/text.ts';
import { changes } from '../../disk/planned-file.ts';
import { worldFilesOf } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { ownPosition } from '../../folder/gdal-view.ts';
import { REMEDY, readWorldFile } from '../../folder/tile.ts';
import { IMAGE_TYPES, stemOf } from '../../formats/file-types.ts';
import type { Origin } from '../../geo/window.ts';
import { imageFindings } from '../../identify/image-findings.ts';
import { type Finding, type Note, type NoteKind, noteOf, ruleOf } from '../../notes/notes.ts';
import { type Segment, segmentsOf, type TilePlan, type TilesPlan } from '../plan.ts';
import { adviceFor, looseFault } from '../segments/loose.ts';
import { commonestOrigin } from '../segments/origins.ts';
import { unreadableWorldFile } from '../segments/plan-world-file.ts';
import { shortMaskFinding } from '../segments/short-mask.ts';

export interface Fault extends Finding {
  readonly tile?: string;
  /** The command line that fixes the fault, if there is one. */
  readonly fix?: string;
}

export interface Checked {
  readonly faults: readonly Fault[];
  readonly notices: readonly Note[];
}

export interface CheckReport extends Checked {
  readonly plan: TilesPlan;
  /** The number of images that were checked. */
  readonly images: number;
  /** The origin that most of the map uses, if that is not the origin that was checked for. */
  readonly mapOrigin?: Origin;
  /** The parts of each fault's `fix` command, keyed by its command line. */
  readonly fixes?: ReadonlyMap<string, Fix>;
}

export interface Fix {
  /** The name of the subcommand, such as `cut`. */
  readonly word?: string;
  readonly choices: Settings | Choices;
  /** The further arguments and flags. */
  readonly words: readonly string[];
}

/** Gives the command line for a tile, with some flags added. */
export type CommandFor = (choices: Choices, flags: readonly string[]) => string;

/**
 * The flags for the command that fixes a fault of this kind. `--yes` is left out if a person must judge a doubt, so
 * that the command opens the review.
 */
function fixFlags({ doubts, files }: TilePlan, kind: NoteKind): string[] {
  const canKeepExisting = kind === 'missing' && doubts.length > 0 && doubts.every((doubt) => doubt.kind === 'replace');
  const changesOptionalFiles = files.some(
    (file) => file.optional && changes(file) && (!canKeepExisting || file.action === 'create'),
  );
  const limit = changesOptionalFiles ? ['--faults-only'] : [];
  if (doubts.some((doubt) => ruleOf(doubt).fixedBy !== 'force')) return limit;
  if (doubts.length === 0) return [...limit, '--yes'];
  return [...limit, canKeepExisting ? '--keep' : '--force', '--yes'];
}

function missingWorldFile(file: string, why = ''): Finding {
  return { kind: 'missing', file, message: `${file} has no world file${why}.` };
}

/** All the findings on one segment's files, including a missing world file. */
function findingsOn(segment: Segment, verifies: boolean): Finding[] {
  const { image, hasImage, state, placesItself, findings, mayBeThumbnail } = segment;
  if (!hasImage) return [];
  const isUnplaced = state === 'new' && !placesItself;
  if (isUnplaced && mayBeThumbnail) {
    const message = `${image} is named after a tile but is smaller, and has no place. It may be a thumbnail, or an era.`;
    return [{ kind: 'loose', file: image, message, remedy: { to: 'batch' } }];
  }
  return [...(isUnplaced ? [missingWorldFile(image)] : []), ...(verifies ? findings.map(asUndecodable) : findings)];
}

/**
 * The faults and notices of one tile. `fixPlan` is the same tile's plan, made with the origin that the fixes will use.
 */
function checkTile(plan: TilePlan, fixPlan: TilePlan, commandFor: CommandFor): Checked {
  const { choices, ownNotes } = plan;
  const tile = choices.base.name;
  const findings = segmentsOf(plan).flatMap((segment) => findingsOn(segment, choices.verify !== undefined));
  const notes = [
    ...findings.map((finding) => ({ ...noteOf(finding.kind, finding, [finding.file]), tile })),
    ...ownNotes,
  ];
  const tileFindings = ownNotes.map(({ kind, message, remedy, files }) => ({
    kind,
    message,
    remedy,
    file: files[0] ?? tile,
  }));

  const { origin } = fixPlan.choices;
  const fixes = new Map<NoteKind, string>();
  const fixFor = ({ kind }: Finding): string | undefined => {
    if (ruleOf({ kind }).fixedBy === 'by-hand' || (kind === 'other-origin' && origin !== choices.origin))
      return undefined;
    return remember(fixes, kind, () => commandFor({ ...choices, origin }, fixFlags(fixPlan, kind)));
  };
  const allHaveCrs = segmentsOf(plan).every(({ hasImage, crs }) => !hasImage || crs);
  const faults = [...findings, ...tileFindings].filter((each) => ruleOf(each).check === 'fault');
  return {
    faults: faults.map((fault) => ({ ...fault, tile, fix: fixFor(fault) })),
    notices: notes.filter((note) => ruleOf(note).check === 'notice' && !(note.kind === 'no-crs' && allHaveCrs)),
  };
}

/** Turns the notice for an unreadable image header into a fault. This is used when `--verify` asks for decoding. */
function asUndecodable(finding: Finding): Finding {
  return finding.kind === 'unreadable-image' ? { ...finding, kind: 'undecodable' } : finding;
}

/**
 * Checks an image that has no planned tile. Its correct position is unknown, but it still needs a world file that GDAL
 * can read.
 */
function checkUnplannedImage({ dir }: Folder, image: string): Fault[] {
  const header = attempt(() => dir.header(image));
  if (header instanceof EmptyFileError) return imageFindings(image, header);
  const mask = header instanceof InputError ? undefined : shortMaskFinding(dir, image, header);
  if (mask) return [{ ...mask, message: `${mask.message} Put its tile here, and check again.` }];
  const [file] = worldFilesOf(dir, image);
  if (!file) return ownPosition(dir, image) ? [] : [missingWorldFile(image, ', and no tile here can place it')];
  const world = attempt(() => readWorldFile(dir, file));
  const fault = unreadableWorldFile(file, world);
  const remedy = world instanceof InputError ? REMEDY : 'Save it as six plain lines.';
  return fault ? [{ ...fault, message: `${fault.message} ${remedy}` }] : [];
}

/** A notice for each segment world file that has no image. */
function loneWorldFiles({ dir, segmentWorldFiles }: Folder): Note[] {
  const extensions = [...IMAGE_TYPES.keys()];
  const lone = segmentWorldFiles.filter(
    (file) => !extensions.some((extension) => dir.find(`${stemOf(file)}.${extension}`)),
  );
  return naturalSort(lone, fold).map((file) => ({ kind: 'no-image', message: `${file} has no image.`, files: [file] }));
}

/** The segment images that no tile plan covers, because their tile could not be planned or they have no tile. */
function unplannedImages(folder: Folder, { kind, errors }: TilesPlan): string[] {
  const failed = new Set(errors.map(({ tile }) => tile));
  const ofFailed = folder.tiles.filter(({ name }) => failed.has(name)).flatMap((tile) => folder.imagesOf(tile));
  const tileless = kind === 'tiles' ? [...folder.orphans.map(({ file }) => file), ...folder.withRole('beyond')] : [];
  return unique([...ofFailed.map(({ file }) => file), ...tileless]);
}

/** The faults of images that belong to no cell. If only some tiles are checked, only images of those tiles count. */
function looseFaults(folder: Folder, plan: TilesPlan, settings: Settings, commandFor: CommandFor): Fault[] {
  const checked = new Set(plan.tiles.map(({ base }) => base.tile.name));
  return plan.loose.flatMap((image) => {
    const fault = looseFault(folder, image);
    const tile = fault?.tile;
    if (!fault || (plan.kind !== 'tiles' && !checked.has(tile?.name ?? ''))) return [];
    const canBeAsked = !image.georeferenced && image.unsettled && adviceFor(image.unsettled);
    const fix = tile && canBeAsked ? commandFor({ ...settings, base: tile }, []) : undefined;
    return { ...fault, tile: tile?.name, fix };
  });
}

function otherOriginNotice(mapOrigin: Origin): Note {
  const message = `Most segments here have the ${mapOrigin} origin. If the map was made that way, nothing need move.`;
  return { kind: 'legacy-map', message, files: [], remedy: { to: 'check-with-origin', with: mapOrigin } };
}

/**
 * Builds the report of `check`. A plan for many tiles is treated as covering the whole folder, so files that belong to
 * no tile are checked too. `fixPlan` is the same plan, made with the origin that the fixes will use.
 */
export function findFaults(
  folder: Folder,
  plan: TilesPlan,
  fixPlan: TilesPlan,
  settings: Settings,
  commandFor: CommandFor,
): CheckReport {
  const fixPlans = new Map(fixPlan.tiles.map((tile) => [tile.name, tile]));
  const tileResults = plan.tiles.map((tile) => checkTile(tile, fixPlans.get(tile.name) ?? tile, commandFor));
  const unplanned = unplannedImages(folder, plan);
  const origin = commonestOrigin(plan.tiles, settings.origin);
  const mapOrigin = origin === settings.origin ? undefined : origin;
  return {
    plan,
    mapOrigin,
    images: plan.tiles.flatMap(segmentsOf).filter(({ hasImage }) => hasImage).length + unplanned.length,
    faults: [
      ...tileResults.flatMap(({ faults }) => faults),
      ...plan.errors.map(({ files, ...error }) => ({ ...error, file: files[0] ?? '' })),
      ...unplanned.flatMap((file) => checkUnplannedImage(folder, file)),
      ...looseFaults(folder, plan, settings, commandFor),
    ],
    notices: [
      ...(mapOrigin ? [otherOriginNotice(mapOrigin)] : []),
      ...tileResults.flatMap(({ notices }) => notices),
      ...plan.notices.filter(({ tile, kind }) => !tile && kind !== 'mixed-origin'),
      ...(plan.kind === 'tiles' ? loneWorldFiles(folder) : []),
    ],
  };
}
