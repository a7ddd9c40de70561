import fs from 'node:fs';
import path from 'node:path';
import { attempt, InputError, orNothing } from '../common/errors.ts';
import { count } from '../common/text.ts';
import { stampOf } from '../disk/disk-directory.ts';
import { explained } from '../disk/os-error.ts';
import { changes, type PlannedFile } from '../disk/planned-file.ts';
import { type Entry, hashOfFile, loadRecord, writtenCopy } from '../disk/record.ts';
import { hasRecord, litter, STORE, stored } from '../disk/store.ts';
import { parseAux, statisticsIn } from '../formats/aux-read.ts';
import { editAux } from '../formats/aux-write.ts';
import { LIMITS } from '../formats/file-types.ts';
import { isOnlyDerived, isResaved } from '../formats/resaved.ts';
import type { Note, NoteKind } from '../notes/notes.ts';
import { type Plan, planOf } from './plan.ts';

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

/** The overviews and statistics that QGIS has made for pictures that are now being taken back. */
function madeSince(dir: string, files: readonly PlannedFile[]): PlannedFile[] {
  const listed = new Set(files.map(({ name }) => name));
  const pictures = files.filter((file) => (file.kind === 'image' || file.kind === 'vrt') && changes(file));
  return pictures.flatMap(({ name: picture }) =>
    [`${picture}.ovr`, `${picture}.aux.xml`].flatMap((name): PlannedFile[] => {
      const stats = listed.has(name) ? undefined : fs.lstatSync(path.join(dir, name), { throwIfNoEntry: false });
      if (!stats?.isFile()) return [];
      const stamp = stampOf(stats);
      if (name.endsWith('.ovr')) return [{ name, kind: 'overviews', action: 'remove', stamp }];
      const bytes = stats.size <= LIMITS.sidecarBytes ? fs.readFileSync(path.join(dir, name)) : Buffer.alloc(0);
      if (isOnlyDerived(bytes)) return [{ name, kind: 'aux', action: 'remove', stamp }];
      const aux = orNothing(attempt(() => parseAux(name, bytes)));
      if (!aux || aux.ignored || statisticsIn(aux).length === 0) return [];
      return [{ name, kind: 'aux', action: 'update', stamp, content: editAux(aux, { dropStatistics: true }) }];
    }),
  );
}

function planRecord(dir: string, at: string, notices: Note[]): Plan {
  const record = loadRecord(at);
  notices.unshift({
    kind: 'undoes',
    message: `This takes back the write of ${record.time}: ${record.command}`,
    files: [],
  });
  const backups = new Map<string, string>();
  const files = record.files.flatMap((entry, index): PlannedFile[] => {
    const { name, kind, before, after } = entry;
    const target = path.join(dir, name);
    const stats = fs.lstatSync(target, { throwIfNoEntry: false });
    const now = hashOfFile(target);
    if (now === before) return [{ name, kind, action: 'unchanged' }];

    const backup = path.join(at, 'old', String(index));
    const backedUp = before !== undefined && hashOfFile(backup) === before;
    const kept = (what: NoteKind, cause: string, ...others: string[]): PlannedFile => {
      notices.push({ kind: what, message: `${name} is left as it is: ${cause}.`, files: [name, ...others] });
      return { name, kind, action: 'keep' };
    };
    // Overviews hold nothing of their own, and newer ones would show the picture that is being taken back.
    const isOverviews = kind === 'overviews' && stats?.isFile();
    if (now !== undefined && now !== after && !isOverviews && !onlyResaved(at, entry, target, stats)) {
      if (!backedUp) return [kept('edited', 'it was edited since')];
      const earlier = earlierName(dir, name);
      backups.set(earlier, backup);
      const cause = `it was edited since. What it had replaced is kept beside it, as ${earlier}`;
      return [kept('edited', cause, earlier), { name: earlier, kind, action: 'create' }];
    }
    const stamp = stats && stampOf(stats);
    if (before === undefined) return [{ name, kind, action: 'remove', stamp }];
    if (!backedUp) return [kept('backup-damaged', 'the saved copy of what it replaced is missing or damaged')];
    backups.set(name, backup);
    return [{ name, kind, action: stats ? 'replace' : 'create', stamp }];
  });
  return {
    ...planOf('files', dir, [], notices, [...files, ...madeSince(dir, files)]),
    undo: { record: at, time: files.some(({ action }) => action === 'keep') ? undefined : record.time, backups },
  };
}

function litterNotices(dir: string): Note[] {
  const left = litter(dir).length;
  const message = `The scratch files of ${count(left, 'stopped run')} in ${STORE} are cleared away too.`;
  return left > 0 ? [{ kind: 'swept', message, files: [] }] : [];
}

/** The plan that takes back the last write, whether it finished or was killed. `force` counts other computers' too. */
export function planUndo(dir: string, force = false): Plan {
  try {
    fs.opendirSync(dir).closeSync();
    const writes = stored(dir);
    const foreign = writes.find(({ state }) => state === 'foreign');
    if (foreign && !force) {
      throw new InputError(
        `Another computer has an unfinished write in this folder (${foreign.path}), so nothing was undone. Let it ` +
          'finish, or run undo on that computer.',
        { to: 'force-undo' },
      );
    }
    const notices = litterNotices(dir);
    const last = writes.findLast(({ path: at, state }) => state !== 'running' && hasRecord(at));
    if (last) return planRecord(dir, last.path, notices);
    notices.unshift({ kind: 'no-record', message: `No write is on record in ${dir}.`, files: [] });
    return { ...planOf('files', dir, [], notices), undo: { backups: new Map() } };
  } catch (error) {
    throw explained(error, `Cannot read ${(error as { path?: string }).path ?? dir}`);
  }
}
