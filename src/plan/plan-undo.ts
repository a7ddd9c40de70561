import fs from 'node:fs';
import path from 'node:path';
import { attempt, InputError, orNothing } from '../common/errors.ts';
import { LIMITS } from '../common/limits.ts';
import { count } from '../common/text.ts';
import { stampOf } from '../disk/disk-directory.ts';
import { newestRecordIn, readPastWrite } from '../disk/last-write.ts';
import { explained } from '../disk/os-error.ts';
import { changes, type PlannedFile } from '../disk/planned-file.ts';
import { type Entry, hashOfFile, writtenCopy } from '../disk/record.ts';
import { litter, STORE, stored } from '../disk/store.ts';
import { parseAux, statisticsIn } from '../formats/aux-read.ts';
import { editAux } from '../formats/aux-write.ts';
import { isOnlyDerived, isResaved } from '../formats/resaved.ts';
import type { Note, NoteKind } from '../notes/notes.ts';
import { planBase, type UndoPlan } from './plan.ts';

/** Has nothing but GDAL touched the file since it was written? */
function onlyResaved(at: string, { after }: Entry, target: string, stats?: fs.Stats): boolean {
  if (!after || !stats?.isFile() || hashOfFile(writtenCopy(at, after)) !== after) return false;
  const written = fs.readFileSync(writtenCopy(at, after));
  return stats.size <= LIMITS.sidecarBytes + 2 * written.length && isResaved(written, fs.readFileSync(target));
}

/** A free name for a file's earlier version. No program takes it for an image or a sidecar. */
function earlierName(dir: string, name: string): string {
  // A name is at most 255 bytes long.
  const stem = Buffer.byteLength(name) > 240 ? [...name].slice(-60).join('') : name;
  for (let n = 1; ; n++) {
    const candidate = `${stem}.earlier${n > 1 ? n : ''}`;
    if (!fs.lstatSync(path.join(dir, candidate), { throwIfNoEntry: false })) return candidate;
  }
}

/** What QGIS has made for a picture that is now being taken back. Of an `.aux.xml`, only the statistics go. */
function derivedFile(dir: string, name: string): PlannedFile[] {
  const stats = fs.lstatSync(path.join(dir, name), { throwIfNoEntry: false });
  if (!stats?.isFile()) return [];
  const stamp = stampOf(stats);
  if (name.endsWith('.ovr')) return [{ name, kind: 'overviews', action: 'remove', stamp }];
  const bytes = stats.size <= LIMITS.sidecarBytes ? fs.readFileSync(path.join(dir, name)) : Buffer.alloc(0);
  if (isOnlyDerived(bytes)) return [{ name, kind: 'aux', action: 'remove', stamp }];
  const aux = orNothing(attempt(() => parseAux(name, bytes)));
  if (!aux || aux.ignored || statisticsIn(aux).length === 0) return [];
  return [{ name, kind: 'aux', action: 'update', stamp, content: editAux(aux, { dropStatistics: true }) }];
}

function madeSince(dir: string, files: readonly PlannedFile[]): PlannedFile[] {
  const listed = new Set(files.map(({ name }) => name));
  return files
    .filter((file) => (file.kind === 'image' || file.kind === 'vrt') && changes(file))
    .flatMap(({ name }) => [`${name}.ovr`, `${name}.aux.xml`])
    .flatMap((name) => (listed.has(name) ? [] : derivedFile(dir, name)));
}

/** How one file of a write is taken back. `restores` is a name, and the saved copy that it gets. */
interface Step {
  readonly files: readonly PlannedFile[];
  readonly restores?: readonly [name: string, backup: string];
  readonly notice?: Note;
}

function leftAsItIs({ name, kind }: Entry, why: NoteKind, cause: string): Step & { notice: Note } {
  const notice = { kind: why, message: `${name} is left as it is: ${cause}.`, files: [name] };
  return { files: [{ name, kind, action: 'keep' }], notice };
}

/** An edit is never lost, and nor is what the write had replaced. */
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

/** `at` is the record's folder, and `index` the entry's place in it. */
function stepFor(dir: string, at: string, entry: Entry, index: number): Step {
  const { name, kind, before, after } = entry;
  const target = path.join(dir, name);
  const stats = fs.lstatSync(target, { throwIfNoEntry: false });
  const now = hashOfFile(target);
  if (now === before) return { files: [{ name, kind, action: 'unchanged' }] };

  const saved = path.join(at, 'old', String(index));
  const backup = before !== undefined && hashOfFile(saved) === before ? saved : undefined;
  // Overviews hold nothing of their own, and newer ones would show the picture that is being taken back.
  const isOverviews = kind === 'overviews' && stats?.isFile();
  const hasChanged = now !== undefined && now !== after;
  if (hasChanged && !isOverviews && !onlyResaved(at, entry, target, stats)) return stepForEdited(dir, entry, backup);

  const stamp = stats && stampOf(stats);
  if (before === undefined) return { files: [{ name, kind, action: 'remove', stamp }] };
  if (!backup) return leftAsItIs(entry, 'backup-damaged', 'the saved copy of what it replaced is missing or damaged');
  return { files: [{ name, kind, action: stats ? 'replace' : 'create', stamp }], restores: [name, backup] };
}

function planRecord(dir: string, at: string, notices: readonly Note[]): UndoPlan {
  const write = readPastWrite(dir, at);
  const { time, command, files: entries } = write;
  const steps = entries.map((entry, index) => stepFor(dir, at, entry, index));
  const files = steps.flatMap((step) => step.files);
  const which: Note = { kind: 'undoes', message: `This takes back the write of ${time}: ${command}`, files: [] };
  const notes = [which, ...notices, ...steps.flatMap(({ notice }) => notice ?? [])];
  const backups = new Map(steps.flatMap(({ restores }) => (restores ? [restores] : [])));
  const isWhole = files.every(({ action }) => action !== 'keep');
  return {
    kind: 'undo',
    ...planBase(dir, [], notes, [...files, ...madeSince(dir, files)]),
    undo: { record: at, time: isWhole ? time : undefined, backups },
    write,
  };
}

function litterNotices(dir: string): Note[] {
  const left = litter(dir).length;
  const message = `The scratch files of ${count(left, 'stopped run')} in ${STORE} are cleared away too.`;
  return left > 0 ? [{ kind: 'swept', message, files: [] }] : [];
}

/** The plan that takes back the last write, whether it finished or was killed. `force` counts other computers' too. */
export function planUndo(dir: string, force = false): UndoPlan {
  try {
    fs.opendirSync(dir).closeSync();
    const foreign = stored(dir).find(({ state }) => state === 'foreign');
    if (foreign && !force) {
      throw new InputError(
        `Another computer has an unfinished write in this folder (${foreign.path}), so nothing was undone. Let it ` +
          'finish, or run undo on that computer.',
        { to: 'force-undo' },
      );
    }
    const notices = litterNotices(dir);
    const last = newestRecordIn(dir);
    if (last) return planRecord(dir, last, notices);
    notices.unshift({ kind: 'no-record', message: `No write is on record in ${dir}.`, files: [] });
    return { kind: 'undo', ...planBase(dir, [], notices), undo: { backups: new Map() } };
  } catch (error) {
    throw explained(error, `Cannot read ${(error as { path?: string }).path ?? dir}`);
  }
}
