// The faults that `check` finds in exports: they have changed since they were placed or cut, or their positions are
// wrong.

import type { Settings } from '../../choices/choices.ts';
import type { Watch } from '../../common/progress.ts';
import { asArgument } from '../../common/shell.ts';
import type { PixelMatcher } from '../../evidence/pixel-matcher.ts';
import type { Folder } from '../../folder/folder.ts';
import { offset } from '../../geo/affine.ts';
import { apart } from '../../geo/measure.ts';
import { rivalNotices } from '../../identify/placement/recheck.ts';
import { type Note, ruleOf } from '../../notes/notes.ts';
import {
  type Compared,
  compareWithTiles,
  savedSincePlaced,
  unrecognisedUncut,
  unrecognisedWithPosition,
} from '../exports/compare.ts';
import { staleExports } from '../exports/stale-exports.ts';
import { segmentsOf, type TilesPlan } from '../plan.ts';
import { undrawnNotes } from '../survey/misdrawn.ts';
import { surveyFiles } from '../survey/read-records.ts';
import type { Checked, Fault } from './faults.ts';

/** Builds the command line for a subcommand and its arguments. */
type CommandFor = (command: string, args: readonly string[]) => string;

/**
 * The fault for a picture whose pixels were found away from its map position, with the command that fixes it if there
 * is one.
 */
function wrongPositionFault({ dir, memory }: Folder, compared: Compared, commandFor: CommandFor): Fault | undefined {
  const { file, affine, found, isElsewhere, undecided } = compared;
  if (!found || !(isElsewhere || undecided)) return undefined;
  const gap = offset(found.affine, affine, dir.header(file));
  if (undecided) return { kind: 'export-elsewhere', file, message: undecided, offset: gap };
  const [newestEntry] = memory.of(file)?.historyEntries ?? [];
  const isCut = newestEntry?.did === 'cut';
  const layer = newestEntry?.how?.layer ? ['--layer', newestEntry.how.layer] : [];
  const confirm = found.near === undefined ? ['--force', '--yes'] : [];
  const message = `${file} ${isCut ? 'was cut as lying' : 'is drawn'} up to ${apart(gap, undefined)} from where its pixels show it to be.`;
  const fix = isCut
    ? commandFor('cut', ['--image', asArgument(file), ...layer, ...confirm])
    : commandFor('place', [asArgument(file), ...confirm]);
  return { kind: 'export-elsewhere', file, message, offset: gap, fix };
}

/** Sorts notes into faults and notices, by the rule for each note's kind. */
function splitFaultsAndNotices(notes: readonly Note[]): Checked {
  const isFault = (note: Note): boolean => ruleOf(note).check === 'fault';
  return {
    faults: notes
      .filter(isFault)
      .map(({ kind, message, remedy, files: [file = ''] }) => ({ kind, message, remedy, file })),
    notices: notes.filter((note) => !isFault(note)),
  };
}

/** The faults and notices from comparing one picture with the tiles. `verifies` is whether `--verify` was given. */
function checkCompared(folder: Folder, compared: Compared, verifies: boolean, commandFor: CommandFor): Checked {
  const { file, damage, found, notices } = compared;
  const damaged: Fault[] = damage ? [{ kind: 'undecodable', file, message: damage }] : [];
  const fault = wrongPositionFault(folder, compared, commandFor);
  if (!fault) return { faults: damaged, notices };
  // Without `--verify`, only an exact match fails the check. A near match gives a notice.
  if (verifies || found?.near === undefined) return { faults: [...damaged, fault], notices };
  return { faults: damaged, notices: [{ kind: 'changed-export', message: fault.message, files: [file] }, ...notices] };
}

/**
 * The pictures to compare with the tiles. Without `--verify`, these are only the unrecognised ones that were saved
 * after their world files. Exports that already have a fault are skipped.
 */
function picturesToCompare(
  folder: Folder,
  plan: TilesPlan,
  verifies: boolean,
  knownFaults: readonly Fault[],
): string[] {
  const { memory } = folder;
  const unrecognised = unrecognisedWithPosition(folder, plan);
  if (!verifies) return unrecognised.filter((file) => savedSincePlaced(folder, file).length > 0);
  const exports = memory.present.filter((each) => !memory.isCanvas(each)).map(({ file }) => file);
  return [...exports.filter((file) => !knownFaults.some((fault) => fault.file === file)), ...unrecognised];
}

/**
 * Checks the folder's exports. If the plan is not for the whole folder, it only looks for changed exports that its
 * segments came from.
 */
export async function exportFaults(
  matcher: PixelMatcher,
  plan: TilesPlan,
  settings: Settings,
  commandFor: CommandFor,
  watch: Watch,
): Promise<Checked> {
  const { folder } = matcher;
  if (plan.kind !== 'tiles') {
    const checked = new Set(plan.tiles.flatMap(segmentsOf).map(({ image }) => image));
    return splitFaultsAndNotices(staleExports(folder, ({ files }) => files.some(({ name }) => checked.has(name))));
  }
  const { pictures, notices } = surveyFiles(folder);
  const withoutPixels = splitFaultsAndNotices([
    ...pictures.flatMap(({ notes }) => notes),
    ...pictures.flatMap(({ file }) => rivalNotices(folder, file)),
    ...unrecognisedUncut(folder, plan).flatMap((file) => undrawnNotes(folder, file)),
    ...notices,
  ]);
  const verifies = settings.verify !== undefined;
  const { compared } = await compareWithTiles(
    matcher,
    picturesToCompare(folder, plan, verifies, withoutPixels.faults),
    verifies,
    watch,
  );
  const all = [withoutPixels, ...compared.map((each) => checkCompared(folder, each, verifies, commandFor))];
  return { faults: all.flatMap(({ faults }) => faults), notices: all.flatMap(({ notices }) => notices) };
}
