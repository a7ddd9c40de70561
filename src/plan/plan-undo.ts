import fs from 'node:fs';
import path from 'node:path';
import { isDefined } from '../common/collections.ts';
import { attempt, InputError, unlessError } from '../common/errors.ts';
import { LIMITS } from '../common/limits.ts';
import { count } from '../common/text.ts';
import { stampOf } from '../disk/disk-directory.ts';
import { newestRecordIn, readPastWrite } from '../disk/last-write.ts';
import { explained } from '../disk/os-error.ts';
import { changes, type PlannedFile } from '../disk/planned-file.ts';
import { type Entry, hashOfFile, writtenCopy } from '../disk/record.ts';
import { leftoverWorkFolders, listWrites, STORE } from '../disk/store.ts';
import { parseAux, statisticsIn } from '../formats/aux-read.ts';
import { editAux } from '../formats/aux-write.ts';
import { isOnlyDerived, isResaved } from '../formats/resaved.ts';
import type { Note, NoteKind } from '../notes/notes.ts';
import { planBase, type UndoPlan } from './plan.ts';

/** Whether the only change to a file since we wrote it is that GDAL saved it again, as it does to add statistics. */
function onlyResaved(recordFolder: string, { after }: Entry, target: string, stats?: fs.Stats): boolean {
  if (!after || !stats?.isFile() || hashOfFile(writtenCopy(recordFolder, after)) !== after) return false;
  const written = fs.readFileSync(writtenCopy(recordFolder, after));
  return stats.size <= LIMITS.sidecarBytes + 2 * written.length && isResaved(written, fs.readFileSync(target));
}

/** An unused name under which to keep a file's earlier version. No program takes it for an image or a sidecar. */
function earlierName(dir: string, name: string): string {
  // A file name may be at most 255 bytes long.
  const stem = Buffer.byteLength(name) > 240 ? [...name].slice(-60).join('') : name;
  for (let n = 1; ; n++) {
    const candidate = `${stem}.earlier${n > 1 ? n : ''}`;
    if (!fs.lstatSync(path.join(dir, candidate), { throwIfNoEntry: false })) return candidate;
  }
}

/**
 * Plans the removal of overviews or statistics that QGIS made for an image which the undo changes. If an `.aux.xml`
 * holds anything besides statistics, that is kept.
 */
function dropDerivedData(dir: string, name: string): PlannedFile[] {
  const stats = fs.lstatSync(path.join(dir, name), { throwIfNoEntry: false });
  if (!stats?.isFile()) return [];
  const stamp = stampOf(stats);
  if (name.endsWith('.ovr')) return [{ name, kind: 'overviews', action: 'remove', stamp }];
  const bytes = stats.size <= LIMITS.sidecarBytes ? fs.readFileSync(path.join(dir, name)) : Buffer.alloc(0);
  if (isOnlyDerived(bytes)) return [{ name, kind: 'aux', action: 'remove', stamp }];
  const aux = unlessError(attempt(() => parseAux(name, bytes)));
  if (!aux || aux.ignored || statisticsIn(aux).length === 0) return [];
  return [{ name, kind: 'aux', action: 'update', stamp, content: editAux(aux, { dropStatistics: true }) }];
}

/** The overviews and statistics, made after the write, of the images and VRTs that the undo changes. */
function derivedSinceWrite(dir: string, files: readonly PlannedFile[]): PlannedFile[] {
  const listed = new Set(files.map(({ name }) => name));
  return files
    .filter((file) => (file.kind === 'image' || file.kind === 'vrt') && changes(file))
    .flatMap(({ name }) => [`${name}.ovr`, `${name}.aux.xml`])
    .filter((name) => !listed.has(name))
    .flatMap((name) => dropDerivedData(dir, name));
}

/** How one file of a write is taken back. `restores` gives a file to restore, and the path of its saved copy. */
interface Step {
  readonly files: readonly PlannedFile[];
  readonly restores?: readonly [name: string, backup: string];
  readonly notice?: Note;
}

function leftAsItIs({ name, kind }: Entry, why: NoteKind, cause: string): Step & { notice: Note } {
  const notice = { kind: why, message: `${name} is left as it is: ${cause}.`, files: [name] };
  return { files: [{ name, kind, action: 'keep' }], notice };
}

/** For a file edited since the write: it stays, and the version that the write replaced is restored beside it. */
function stepForEdited(dir: string, entry: Entry, backup: string | undefined): Step {
  if (!backup) return leftAsItIs(entry, 'edited', 'it was edited since');
  const earlier = earlierName(dir, entry.name);
  const cause = `it was edited since. What it had replaced is kept beside it, as ${earlier}`;
  const { files, notice } = leftAsItIs(entry, 'edited', cause);
  return {
    files: [...files, { name: earlier, kind: entry.kind, action: 'create' }],
    restores: [earlier, backup],
    notice: { ...notice, files: [entry.name, earlier] },
  };
}

/** Decides how to take back one file. `index` is the entry's position in the record, which names its saved copy. */
function stepFor(dir: string, recordFolder: string, entry: Entry, index: number): Step {
  const { name, kind, before, after } = entry;
  const target = path.join(dir, name);
  const stats = fs.lstatSync(target, { throwIfNoEntry: false });
  const currentHash = hashOfFile(target);
  if (currentHash === before) return { files: [{ name, kind, action: 'unchanged' }] };

  const saved = path.join(recordFolder, 'old', String(index));
  const backup = before !== undefined && hashOfFile(saved) === before ? saved : undefined;
  // Changed overviews are not a user's edit: they can be made again, and would show the picture being taken back.
  const isOverviews = kind === 'overviews' && stats?.isFile();
  const hasChanged = currentHash !== undefined && currentHash !== after;
  if (hasChanged && !isOverviews && !onlyResaved(recordFolder, entry, target, stats))
    return stepForEdited(dir, entry, backup);

  const stamp = stats && stampOf(stats);
  if (before === undefined) return { files: [{ name, kind, action: 'remove', stamp }] };
  if (!backup) return leftAsItIs(entry, 'backup-damaged', 'the saved copy of what it replaced is missing or damaged');
  return { files: [{ name, kind, action: stats ? 'replace' : 'create', stamp }], restores: [name, backup] };
}

function planRecord(dir: string, recordFolder: string, notices: readonly Note[]): UndoPlan {
  const write = readPastWrite(dir, recordFolder);
  const { time, command, files: entries } = write;
  const steps = entries.map((entry, index) => stepFor(dir, recordFolder, entry, index));
  const files = steps.flatMap((step) => step.files);
  const announcement: Note = { kind: 'undoes', message: `This takes back the write of ${time}: ${command}`, files: [] };
  const notes = [announcement, ...notices, ...steps.map(({ notice }) => notice).filter(isDefined)];
  const backups = new Map(steps.map(({ restores }) => restores).filter(isDefined));
  const undoesEverything = files.every(({ action }) => action !== 'keep');
  return {
    kind: 'undo',
    ...planBase(dir, [], notes, [...files, ...derivedSinceWrite(dir, files)]),
    undo: { record: recordFolder, time: undoesEverything ? time : undefined, backups },
    write,
  };
}

function leftoverNotices(dir: string): Note[] {
  const left = leftoverWorkFolders(dir).length;
  const message = `The temporary files of ${count(left, 'stopped run')} in ${STORE} are removed too.`;
  return left > 0 ? [{ kind: 'swept', message, files: [] }] : [];
}

/**
 * The plan that takes back the last write, whether it finished or was killed. `force` also allows taking back another
 * computer's unfinished write.
 */
export function planUndo(dir: string, force = false): UndoPlan {
  try {
    fs.opendirSync(dir).closeSync();
    const foreign = listWrites(dir).find(({ state }) => state === 'foreign');
    if (foreign && !force) {
      throw new InputError(
        `Another computer has an unfinished write in this folder (${foreign.path}), so nothing was undone. Let it ` +
          'finish, or run undo on that computer.',
        { to: 'force-undo' },
      );
    }
    const notices = leftoverNotices(dir);
    const last = newestRecordIn(dir);
    if (last) return planRecord(dir, last, notices);
    notices.unshift({ kind: 'no-record', message: `No write is on record in ${dir}.`, files: [] });
    return { kind: 'undo', ...planBase(dir, [], notices), undo: { backups: new Map() } };
  } catch (error) {
    throw explained(error, `Cannot read ${(error as { path?: string }).path ?? dir}`);
  }
}
