// What is wrong with exports: that they have changed since they were placed or cut, or lie elsewhere than is said.

import type { Settings } from '../../choices/choices.ts';
import { groupBy } from '../../common/collections.ts';
import type { Watch } from '../../common/progress.ts';
import { asArgument } from '../../common/shell.ts';
import { fold } from '../../common/text.ts';
import type { Lookout } from '../../evidence/lookout.ts';
import { headerOf } from '../../folder/directory.ts';
import { isNewerThanAll } from '../../folder/file-times.ts';
import type { Folder } from '../../folder/folder.ts';
import type { Remembered } from '../../folder/memory.ts';
import { stemOf } from '../../formats/file-types.ts';
import type { MemoryEntry } from '../../formats/memory-entry.ts';
import type { Size } from '../../geo/affine.ts';
import { offset, sizeKey } from '../../geo/affine.ts';
import { apart } from '../../geo/measure.ts';
import { layerOf, layerOfMosaic } from '../../names/names.ts';
import { type Note, type NoteKind, ruleOf } from '../../notes/notes.ts';
import type { Fault } from '../faults.ts';
import type { Plan } from '../plan.ts';
import { segmentsOf } from '../plan.ts';
import { misdrawnExports } from '../treatment.ts';
import { type Compared, compareWithTiles, positionedStrangers, savedSincePlaced } from './compare.ts';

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
    if (deeds.some(({ did }) => did === 'cut'))
      return note('stale-export', ' since it was cut, so its segments show the old picture.');
    if (deeds.some((deed) => hasNewSize(folder, file, deed)))
      return note('stale-export', ' at another size, so its world file may put it in the wrong place.');
    return deeds.length > 0 ? note('changed-export', ' at the same size, and keeps its place.') : [];
  });
}

/** For pictures that nothing is remembered of: the segments that have the layer name which cutting one would give. */
export function segmentsNamedAfter(folder: Folder, files: readonly string[]): Map<string, string[]> {
  if (files.length === 0) return new Map();
  const segments = folder.tiles.flatMap((tile) => folder.imagesOf(tile)).filter(({ role }) => role === 'segment');
  const byLayer = groupBy(segments, (image) => fold(layerOf(image)));
  return new Map(
    files.flatMap((file): [string, string[]][] => {
      const [tile] = folder.names.borneBy(file);
      const layer = fold(tile ? layerOfMosaic(stemOf(file), tile.stem) : stemOf(file));
      const own = tile
        ? folder.imagesOf(tile).filter((image) => byLayer.get(layer)?.includes(image))
        : byLayer.get(layer);
      return own?.length ? [[file, own.map((image) => image.file)]] : [];
    }),
  );
}

/** With no memory, only the files' times hint that a picture was exported again after it was cut. */
export function newerThanSegments(folder: Folder): Note[] {
  const { dir } = folder;
  return [...segmentsNamedAfter(folder, folder.loose)].flatMap(([file, segments]): Note[] => {
    const message = `${file} is newer than its segments, going by the files' times, and may have been exported again.`;
    const remedy = { to: 'update' } as const;
    return isNewerThanAll(dir, file, segments) ? [{ kind: 'changed-export', message, files: [file], remedy }] : [];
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
  const faults = stale.flatMap(({ kind, message, files: [file = ''] }): Fault[] =>
    kind === 'stale-export' ? [{ kind, message, file, fix: commandFor('update', ['--yes']) }] : [],
  );
  const notices = [
    ...stale.filter(({ kind }) => kind !== 'stale-export'),
    ...(wholeFolder ? newerThanSegments(folder) : []),
  ];
  if (!wholeFolder) return { faults, notices };

  const strangers = positionedStrangers(folder, plan);
  const cutBefore = segmentsNamedAfter(folder, strangers);
  const uncut = strangers.filter((file) => !cutBefore.has(file));
  for (const note of misdrawnExports(folder, uncut)) {
    const { kind, message, remedy, files } = note;
    if (ruleOf(note).check !== 'fault') notices.push(note);
    else faults.push({ kind, message, file: files[0] ?? '', fix: remedy && commandFor('update', ['--yes']) });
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
