// What `check` reports. Whatever a plan would change is something that is wrong now.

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
  /** The command that mends it, where one can. */
  readonly fix?: string;
}

export interface Checked {
  readonly faults: readonly Fault[];
  readonly notices: readonly Note[];
}

export interface CheckReport extends Checked {
  readonly plan: TilesPlan;
  readonly images: number;
  /** Set where most of the map has the other origin than was checked for. */
  readonly mapOrigin?: Origin;
  /** What each fault's `fix` stands for. */
  readonly fixes?: ReadonlyMap<string, Fix>;
}

export interface Fix {
  /** The command's. */
  readonly word?: string;
  readonly choices: Settings | Choices;
  readonly words: readonly string[];
}

/** Gives the command line for a tile, with some flags added. */
export type CommandFor = (choices: Choices, flags: readonly string[]) => string;

/** With no `--yes`, the command opens the review: that is for a doubt that a person has to look at. */
function fixFlags({ doubts, files }: TilePlan, kind: NoteKind): string[] {
  const canKeepExisting = kind === 'missing' && doubts.length > 0 && doubts.every((doubt) => doubt.kind === 'replace');
  const changesOptionalFiles = files.some(
    (file) => file.optional && changes(file) && (!canKeepExisting || file.action === 'create'),
  );
  const limit = changesOptionalFiles ? ['--faults-only'] : [];
  if (doubts.some((doubt) => ruleOf(doubt).mend !== 'force')) return limit;
  if (doubts.length === 0) return [...limit, '--yes'];
  return [...limit, canKeepExisting ? '--keep' : '--force', '--yes'];
}

function missingWorldFile(file: string, why = ''): Finding {
  return { kind: 'missing', file, message: `${file} has no world file${why}.` };
}

/** All that there is to say of one segment's files. */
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

/** `mending` is the same tile's plan with the origin of the mends. */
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
    if (ruleOf({ kind }).mend === 'by-hand' || (kind === 'other-origin' && origin !== choices.origin)) return undefined;
    return remember(fixes, kind, () => commandFor({ ...choices, origin }, fixFlags(fixPlan, kind)));
  };
  const allHaveCrs = segmentsOf(plan).every(({ hasImage, crs }) => !hasImage || crs);
  const faults = [...findings, ...tileFindings].filter((each) => ruleOf(each).check === 'fault');
  return {
    faults: faults.map((fault) => ({ ...fault, tile, fix: fixFor(fault) })),
    notices: notes.filter((note) => ruleOf(note).check === 'notice' && !(note.kind === 'no-crs' && allHaveCrs)),
  };
}

/** An image whose very size cannot be read is only a notice, until decoding is asked for. */
function asUndecodable(finding: Finding): Finding {
  return finding.kind === 'unreadable-image' ? { ...finding, kind: 'undecodable' } : finding;
}

/** With no tile there is no telling where an image belongs, but it still needs a world file that GDAL reads. */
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

function loneWorldFiles({ dir, segmentWorldFiles }: Folder): Note[] {
  const extensions = [...IMAGE_TYPES.keys()];
  const lone = segmentWorldFiles.filter(
    (file) => !extensions.some((extension) => dir.find(`${stemOf(file)}.${extension}`)),
  );
  return naturalSort(lone, fold).map((file) => ({ kind: 'no-image', message: `${file} has no image.`, files: [file] }));
}

/** The segment images that no plan speaks for: those of tiles that could not be planned, and those of no tile. */
function unplannedImages(folder: Folder, { kind, errors }: TilesPlan): string[] {
  const failed = new Set(errors.map(({ tile }) => tile));
  const ofFailed = folder.tiles.filter(({ name }) => failed.has(name)).flatMap((tile) => folder.imagesOf(tile));
  const tileless = kind === 'tiles' ? [...folder.orphans.map(({ file }) => file), ...folder.withRole('beyond')] : [];
  return unique([...ofFailed.map(({ file }) => file), ...tileless]);
}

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
 * A plan for many tiles is taken to be for the whole folder, and what belongs to no tile is checked too. `mending` is
 * the same plan with the origin that the mends are to have.
 */
export function findFaults(
  folder: Folder,
  plan: TilesPlan,
  fixPlan: TilesPlan,
  settings: Settings,
  commandFor: CommandFor,
): CheckReport {
  const fixes = new Map(fixPlan.tiles.map((tile) => [tile.name, tile]));
  const tileResults = plan.tiles.map((tile) => checkTile(tile, fixes.get(tile.name) ?? tile, commandFor));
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
