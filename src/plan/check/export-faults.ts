// What is wrong with exports: that they have changed since they were placed or cut, or lie elsewhere than is said.

import type { Settings } from '../../choices/choices.ts';
import type { Watch } from '../../common/progress.ts';
import { asArgument } from '../../common/shell.ts';
import type { Lookout } from '../../evidence/lookout.ts';
import { headerOf } from '../../folder/directory.ts';
import { isOnlySampled } from '../../folder/fingerprint.ts';
import type { Folder } from '../../folder/folder.ts';
import type { Remembered } from '../../folder/memory.ts';
import type { MemoryEntry } from '../../formats/memory-entry.ts';
import { offset, type Size, sizeKey } from '../../geo/affine.ts';
import { apart } from '../../geo/measure.ts';
import { type Note, type NoteKind, ruleOf } from '../../notes/notes.ts';
import {
  type Compared,
  compareWithTiles,
  positionedStrangers,
  savedSincePlaced,
  uncutStrangers,
} from '../exports/compare.ts';
import { cutShortMessage } from '../exports/cut-short.ts';
import { newerThanLayers } from '../exports/forgotten-cuts.ts';
import { type Plan, segmentsOf } from '../plan.ts';
import { misdrawnExports } from '../update/treatment.ts';
import type { Fault } from './faults.ts';

/** What was done with the picture that had this name before. A canvas that is saved over keeps its world file. */
function outdatedDeeds({ memory }: Folder, remembered: Remembered): MemoryEntry[] {
  const { canvas, deeds } = remembered;
  return canvas && deeds.length === 0 && !memory.isCanvas(remembered) ? [canvas] : memory.outdated(remembered);
}

function hasNewSize({ dir }: Folder, file: string, earlier: Size): boolean {
  const header = headerOf(dir, file);
  return !header || sizeKey(header) !== sizeKey(earlier);
}

/** Those whose world file was made for a picture of another size. */
export function outgrownExports(folder: Folder): string[] {
  return folder.memory.present.flatMap((each) =>
    outdatedDeeds(folder, each).some((deed) => deed.did !== 'cut' && hasNewSize(folder, each.file, deed))
      ? each.file
      : [],
  );
}

/** `concerns` narrows it to the deeds that made certain files. */
export function staleExports(folder: Folder, concerns = (_: MemoryEntry): boolean => true): Note[] {
  return folder.memory.present.flatMap((remembered): Note[] => {
    const { file } = remembered;
    const deeds = outdatedDeeds(folder, remembered).filter(concerns);
    const note = (kind: NoteKind, what: string): Note[] => [
      { kind, message: `${file} has been exported again${what}`, files: [file], remedy: { to: 'update' } },
    ];
    if (deeds.some(({ did }) => did === 'cut') && folder.memory.isLeftOut(file))
      return [
        {
          kind: 'changed-export',
          message: `${file} was left out, so its segments show the old picture.`,
          files: [file],
        },
      ];
    if (deeds.some(({ did }) => did === 'cut'))
      return note('stale-export', ' since it was cut, so its segments show the old picture.');
    if (deeds.some((deed) => hasNewSize(folder, file, deed)))
      return note('stale-export', ' at another size, so its world file may put it in the wrong place.');
    return deeds.length > 0 ? note('changed-export', ' at the same size, and keeps its place.') : [];
  });
}

/** Version 1 of the memory kept only samples of a large picture. An edit shifts a JPEG's or a PNG's bytes, but not a TIFF's. */
export function sampledNotices({ dir, memory }: Folder): Note[] {
  return memory.present.flatMap(({ file, deeds }): Note[] => {
    const cut = deeds.find(({ did }) => did === 'cut');
    const isUnsure =
      cut?.fingerprint && headerOf(dir, file)?.format === 'tif' && isOnlySampled(dir, file, cut.fingerprint);
    const message = `${file} has been saved or copied since it was cut, and seems unchanged, but only samples of it were kept. If you edited it, export it again as a PNG, and delete the TIFF.`;
    return isUnsure && memory.isPictureOf(cut, file) ? [{ kind: 'changed-export', message, files: [file] }] : [];
  });
}

function renamedNotices({ memory }: Folder): Note[] {
  return memory.present.flatMap(({ file }): Note[] => {
    const was = memory.renamedFrom(file);
    const message = `${was?.file} is now called ${file}, but its layer has not been renamed.`;
    return was?.deeds.length ? [{ kind: 'changed-export', message, files: [file], remedy: { to: 'update' } }] : [];
  });
}

/** Of those that are on the map whole. QGIS draws them only in part. */
function cutShortFaults({ dir, memory }: Folder): Fault[] {
  return memory.present.flatMap(({ file, deeds }): Fault[] => {
    const isWhole = deeds.length > 0 && deeds.every(({ did }) => did === 'placed');
    const message = isWhole ? cutShortMessage({ dir, name: file }) : undefined;
    return message ? [{ kind: 'undecodable', file, message }] : [];
  });
}

type CommandFor = (word: string, words: readonly string[]) => string;

function elsewhereFault({ dir, memory }: Folder, compared: Compared, commandFor: CommandFor): Fault | undefined {
  const { file, affine, seen, isElsewhere, undecided } = compared;
  if (!seen || !(isElsewhere || undecided)) return undefined;
  const gap = offset(seen.affine, affine, dir.header(file));
  if (undecided) return { kind: 'export-elsewhere', file, message: undecided, offset: gap };
  const [deed] = memory.of(file)?.deeds ?? [];
  const isCut = deed?.did === 'cut';
  const layer = deed?.how?.layer ? ['--layer', deed.how.layer] : [];
  const confirm = seen.near === undefined ? ['--force', '--yes'] : [];
  const message = `${file} ${isCut ? 'was cut as lying' : 'is drawn'} up to ${apart(gap, undefined)} from where its pixels show it to be.`;
  const fix = isCut
    ? commandFor('cut', ['--image', asArgument(file), ...layer, ...confirm])
    : commandFor('place', [asArgument(file), ...confirm]);
  return { kind: 'export-elsewhere', file, message, offset: gap, fix };
}

/** For `check`. `commandFor` gives the line for a command's word and further words. */
export async function exportFaults(
  lookout: Lookout,
  plan: Plan,
  settings: Settings,
  commandFor: CommandFor,
  watch: Watch,
): Promise<{ faults: Fault[]; notices: Note[] }> {
  const { folder } = lookout;
  const wholeFolder = plan.view === 'tiles';
  const checked = new Set(wholeFolder ? [] : plan.tiles.flatMap(segmentsOf).map(({ image }) => image));
  const stale = staleExports(folder, ({ files }) => wholeFolder || files.some(({ name }) => checked.has(name)));
  const faults = stale.flatMap(({ kind, message, remedy, files: [file = ''] }): Fault[] =>
    kind === 'stale-export' ? [{ kind, message, file, remedy }] : [],
  );
  const notices = stale.filter(({ kind }) => kind !== 'stale-export');
  if (!wholeFolder) return { faults, notices };

  notices.push(...newerThanLayers(folder), ...renamedNotices(folder), ...sampledNotices(folder));
  const strangers = positionedStrangers(folder, plan);
  faults.push(...cutShortFaults(folder));
  for (const note of misdrawnExports(folder, uncutStrangers(folder, plan))) {
    const { kind, message, remedy, files } = note;
    if (ruleOf(note).check !== 'fault') notices.push(note);
    else faults.push({ kind, message, file: files[0] ?? '', remedy });
  }
  const remembered = folder.memory.present.filter(
    (each) => !folder.memory.isCanvas(each) && !faults.some(({ file }) => file === each.file),
  );
  const files = settings.verify
    ? [...remembered.map(({ file }) => file), ...strangers]
    : strangers.filter((file) => savedSincePlaced(folder, file).length > 0);
  for (const compared of await compareWithTiles(lookout, files, settings.verify !== undefined, watch)) {
    const { file, damage, seen } = compared;
    if (damage) faults.push({ kind: 'undecodable', file, message: damage });
    const fault = elsewhereFault(folder, compared, commandFor);
    // Unasked, only a sure match may fail a check.
    if (fault && (settings.verify || seen?.near === undefined)) faults.push(fault);
    else if (fault) notices.push({ kind: 'changed-export', message: fault.message, files: [file] });
    notices.push(...compared.notices);
  }
  return { faults, notices };
}
