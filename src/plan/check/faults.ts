// What `check` reports. Whatever a plan would change is something that is wrong now.

import type { Choices, Settings } from '../../choices/choices.ts';
import { remember } from '../../common/collections.ts';
import { attempt, EmptyFileError, InputError } from '../../common/errors.ts';
import { fold, naturalSort } from '../../common/text.ts';
import { changes } from '../../disk/planned-file.ts';
import { worldFilesOf } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { ownPosition } from '../../folder/gdal-view.ts';
import { REMEDY, readWorldFile } from '../../folder/tile.ts';
import { IMAGE_TYPES, stemOf } from '../../formats/file-types.ts';
import { type Origin, otherOrigin } from '../../geo/window.ts';
import { imageFindings } from '../../identify/cell.ts';
import { type Finding, type Note, type NoteKind, noteOf, ruleOf } from '../../notes/notes.ts';
import { type Plan, segmentsOf, type TilePlan } from '../plan.ts';
import { adviceFor, looseFault } from '../segments/loose.ts';
import { tallyOrigins } from '../segments/origins.ts';
import { unreadableWorldFile } from '../segments/plan-world-file.ts';
import { shortMaskFinding } from '../segments/short-mask.ts';

export interface Fault extends Finding {
  readonly tile?: string;
  /** The command that mends it, where one can. */
  readonly fix?: string;
}

export interface CheckReport {
  readonly plan: Plan;
  readonly images: number;
  /** Set where most of the map has the other origin than was checked for. */
  readonly mapOrigin?: Origin;
  readonly faults: readonly Fault[];
  readonly notices: readonly Note[];
  /** What each fault's `fix` stands for. */
  readonly mends?: ReadonlyMap<string, Mend>;
}

export interface Mend {
  /** The command's. */
  readonly word?: string;
  readonly choices: Settings | Choices;
  readonly words: readonly string[];
}

/** Gives the command line for a tile, with some flags added. */
export type CommandFor = (choices: Choices, flags: readonly string[]) => string;

/** With no `--yes`, the command opens the review: that is for a doubt that a person has to look at. */
function mendingFlags({ doubts, files }: TilePlan, kind: NoteKind): string[] {
  const keeps = kind === 'missing' && doubts.length > 0 && doubts.every((doubt) => doubt.kind === 'replace');
  const overreaches = files.some((file) => file.optional && changes(file) && (!keeps || file.action === 'create'));
  const limit = overreaches ? ['--faults-only'] : [];
  if (doubts.some((doubt) => ruleOf(doubt).mend !== 'force')) return limit;
  if (doubts.length === 0) return [...limit, '--yes'];
  return [...limit, keeps ? '--keep' : '--force', '--yes'];
}

function missing(file: string, why = ''): Finding {
  return { kind: 'missing', file, message: `${file} has no world file${why}.` };
}

/** The origin that most of the segments have. */
function originOfMap({ tiles }: Plan, planned: Origin): Origin {
  const { same, other } = tallyOrigins(tiles);
  return other > same ? otherOrigin(planned) : planned;
}

/** `mending` is the same tile's plan with the origin of the mends. */
function checkTile(plan: TilePlan, mending: TilePlan, commandFor: CommandFor, faults: Fault[], notices: Note[]): void {
  const { choices } = plan;
  const tile = choices.base.name;
  const found: Finding[] = [];
  const addFault = (finding: Finding): number => found.push(finding);
  for (const { image, hasImage, state, placesItself, findings, mayBeThumbnail } of segmentsOf(plan)) {
    if (!hasImage) continue;
    if (state === 'new' && !placesItself && mayBeThumbnail) {
      const message = `${image} is named after ${tile} but is smaller, and has no place. It may be a thumbnail, or an era.`;
      notices.push({ kind: 'loose', message, files: [image], tile, remedy: { to: 'batch' } });
      continue;
    }
    if (state === 'new' && !placesItself) addFault(missing(image));
    for (const finding of findings.map((each) => (choices.verify ? undecodable(each) : each))) {
      const { kind, file } = finding;
      if (ruleOf(finding).check === 'fault') addFault(finding);
      else if (ruleOf(finding).check === 'notice') notices.push({ ...noteOf(kind, finding, [file]), tile });
    }
  }
  for (const note of plan.ownNotes) {
    const { kind, message, remedy, files } = note;
    if (ruleOf(note).check === 'fault') addFault({ kind, message, remedy, file: files[0] ?? tile });
    else if (ruleOf(note).check === 'notice') notices.push(note);
  }

  const { origin } = mending.choices;
  const fixes = new Map<NoteKind, string>();
  for (const finding of found) {
    const { kind } = finding;
    const isUnmended = ruleOf(finding).mend === 'by-hand' || (kind === 'other-origin' && origin !== choices.origin);
    const fix = (): string => commandFor({ ...choices, origin }, mendingFlags(mending, kind));
    faults.push({ ...finding, tile, fix: isUnmended ? undefined : remember(fixes, kind, fix) });
  }
}

/** An image whose very size cannot be read is only a notice, until decoding is asked for. */
function undecodable(finding: Finding): Finding {
  return finding.kind === 'unreadable-image' ? { ...finding, kind: 'undecodable' } : finding;
}

/** With no tile there is no telling where an image belongs, but it still needs a world file that GDAL reads. */
function checkUnplaced({ dir }: Folder, image: string): Fault[] {
  const header = attempt(() => dir.header(image));
  if (header instanceof EmptyFileError) return imageFindings(image, header);
  const mask = header instanceof InputError ? undefined : shortMaskFinding(dir, image, header);
  if (mask) return [{ ...mask, message: `${mask.message} Put its tile here, and check again.` }];
  const [file] = worldFilesOf(dir, image);
  if (!file) return ownPosition(dir, image) ? [] : [missing(image, ', and no tile here can place it')];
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

/**
 * A plan for many tiles is taken to be for the whole folder, and what belongs to no tile is checked too. `mending` is
 * the same plan with the origin that the mends are to have.
 */
export function findFaults(
  folder: Folder,
  plan: Plan,
  mending: Plan,
  settings: Settings,
  commandFor: CommandFor,
): CheckReport {
  const wholeFolder = plan.view === 'tiles';
  const faults: Fault[] = [];
  const notices: Note[] = [];
  const mapOrigin = originOfMap(plan, settings.origin);
  const mends = new Map(mending.tiles.map((tile) => [tile.name, tile]));
  let images = 0;
  for (const tile of plan.tiles) {
    checkTile(tile, mends.get(tile.name) ?? tile, commandFor, faults, notices);
    images += segmentsOf(tile).filter(({ hasImage }) => hasImage).length;
  }
  for (const { files, ...error } of plan.errors) faults.push({ ...error, file: files[0] ?? '' });
  const failed = new Set(plan.errors.map(({ tile }) => tile));
  const unplaced = folder.tiles.filter(({ name }) => failed.has(name)).flatMap((tile) => folder.imagesOf(tile));
  const tileless = wholeFolder ? [...folder.strays.map(({ file }) => file), ...folder.withRole('beyond')] : [];
  for (const file of new Set([...unplaced.map((image) => image.file), ...tileless])) {
    faults.push(...checkUnplaced(folder, file));
    images++;
  }
  const checked = new Set(plan.tiles.map(({ base }) => base.tile.name));
  for (const image of plan.loose ?? []) {
    const { tile, ...fault } = looseFault(folder, image) ?? { tile: undefined };
    if (!('kind' in fault) || !(wholeFolder || checked.has(tile?.name ?? ''))) continue;
    const asks = tile && !image.georeferenced && image.unsettled && adviceFor(image.unsettled);
    const fix = asks ? commandFor({ ...settings, base: tile }, []) : undefined;
    faults.push({ ...fault, tile: tile?.name, fix });
  }
  notices.push(
    ...plan.notices.filter(({ tile, kind }) => !tile && kind !== 'mixed-origin'),
    ...(wholeFolder ? loneWorldFiles(folder) : []),
  );
  if (mapOrigin === settings.origin) return { plan, images, faults, notices };
  const message = `Most segments here have the ${mapOrigin} origin. If the map was made that way, nothing need move.`;
  const remedy = { to: 'check-with-origin', with: mapOrigin } as const;
  return { plan, images, faults, notices: [{ kind: 'legacy-map', message, files: [], remedy }, ...notices], mapOrigin };
}
