// Writes every plan. It stages each file, records what it is about to do, and only then renames files into place.

import fs from 'node:fs';
import path from 'node:path';
import { remember } from '../common/collections.ts';
import { errorCode, InputError } from '../common/errors.ts';
import { pacer, type Watch } from '../common/progress.ts';
import { entriesFor, type MemoryAddition, refuseChangedPictures, type StagedFile } from './add-to-history.ts';
import { refuseUnlessFile, stampOf } from './disk-directory.ts';
import { bestEffort, duplicate, flush, move, remove } from './file-system.ts';
import { addToMemory, dropFromMemory } from './memory-store.ts';
import { whyNotWritten } from './open-in-qgis.ts';
import { changes, type FileKind, type PlannedFile, type Undoing, type Writable } from './planned-file.ts';
import { type Entry, hashOf, hashOfFile, isPlainName, RECORD_VERSION, saveRecord, writtenCopy } from './record.ts';
import { beginWork, deleteRecord, discard, finishWork, leftoverWorkFolders, releaseWork, STORE } from './store.ts';
import { takeTurn } from './turn.ts';

export interface Batch {
  readonly files: readonly PlannedFile[];
  /** Stages the files that have no content, each at its path in `staged`. It may use `scratch` meanwhile. */
  readonly produce?: (staged: ReadonlyMap<string, string>, scratch: string) => Promise<void> | void;
}

export interface WriteOptions extends Watch, Pick<Batch, 'produce'> {
  /** The command line to store in the undo record. */
  readonly command: string;
  /** More files for the same write, which can be planned only once the first are staged. */
  readonly followUp?: (staged: ReadonlyMap<string, string>) => Promise<Batch>;
  /** The entries to add to the folder's memory. */
  readonly historyEntries?: readonly MemoryAddition[];
}

/** Throws if any planned name would lead outside the folder. */
function refuseUnsafeNames(dir: string, files: readonly PlannedFile[]): void {
  const outside = files.find(({ name }): boolean => !isPlainName(name));
  if (outside) throw new InputError(`"${outside.name}" is not a name for a file in ${dir}. Rename its tile or layer.`);
}

/**
 * The kinds of file that QGIS saves again. Their text is kept, so that undo can tell such a save from a user's edit.
 */
const RESAVED: readonly FileKind[] = ['aux', 'vrt'];

/** The share of the progress bar that staging takes. Renaming into place takes the rest. */
const STAGING_SHARE = 0.7;
const COMMIT_SHARE = 0.3;

/** One write: `stage`, then `commit`, or `rollBack` if either fails. */
class Transaction {
  /** The file being worked on, for an error message. */
  current: string = STORE;
  private placed = 0;
  readonly time = new Date().toISOString();
  private files: readonly PlannedFile[] = [];
  private readonly entries: Entry[] = [];
  private readonly sidecarHashes = new Map<string | Buffer, string>();

  constructor(
    private readonly dir: string,
    private readonly work: string,

    private readonly options: WriteOptions,
    /** An undo drops the record that it takes back, and keeps none of its own. */
    private readonly undo?: Undoing,
  ) {}

  /** The planned file that is being worked on, if it is one. */
  get currentFile(): PlannedFile | undefined {
    return this.files.find(({ name }) => name === this.current);
  }

  private target({ name }: PlannedFile): string {
    return this.dir + path.sep + name;
  }

  /** The path in the work folder for a file's new bytes, or for the backup of its old bytes. */
  private workPath(part: 'new' | 'old', index: number): string {
    return `${this.work}${path.sep}${part}${path.sep}${index}`;
  }

  /**
   * Throws if a file has changed since it was planned, and otherwise returns its stats if it exists. A review can stay
   * open for hours, and must not overwrite what it never showed.
   */
  private verify(file: PlannedFile): fs.Stats | undefined {
    const stats = fs.lstatSync(this.target(file), { throwIfNoEntry: false });
    if (stats) refuseUnlessFile(file.name, stats);
    if ((stats && stampOf(stats)) === file.stamp) return stats;
    throw new InputError(`${file.name} has changed since the plan was made. Run the command again.`);
  }

  /**
   * The hash of a file's new bytes, or undefined for a removal. It also saves the text of files that QGIS may resave.
   */
  private hashOfNew({ name, kind, content, action }: PlannedFile, staged: string): string | undefined {
    if (action === 'remove') return undefined;
    if (content === undefined) {
      const made = hashOfFile(staged);
      if (!made) throw new Error(`${name} was not made`);
      return made;
    }
    if (kind === 'world') return hashOf(content);
    return remember(this.sidecarHashes, content, () => {
      const after = hashOf(content);
      if (RESAVED.includes(kind)) fs.writeFileSync(writtenCopy(this.work, after), content);
      return after;
    });
  }

  /** Puts each file's new bytes, and a backup of any old bytes, in the work folder. */
  private async stageBatch({ files, produce }: Batch): Promise<void> {
    const { options } = this;
    const first = this.files.length;
    this.files = this.files.concat(files);
    const makeFolder = (part: string): unknown => fs.mkdirSync(path.join(this.work, part), { recursive: true });
    makeFolder('new');
    if (files.some(({ stamp }) => stamp !== undefined)) makeFolder('old');
    if (files.some(({ kind }) => RESAVED.includes(kind))) makeFolder('written');
    const toProduce = new Map<string, string>();
    for (const [i, { name, content, make, copyOf, action }] of files.entries()) {
      const index = first + i;
      const backup = this.undo?.backups.get(name);
      if (backup) duplicate(backup, this.workPath('new', index));
      // A link would let an edit of the copy reach the original, once that is kept for undo.
      else if (copyOf) fs.copyFileSync(path.join(this.dir, copyOf), this.workPath('new', index));
      else if (make) fs.writeFileSync(this.workPath('new', index), make(), { flag: 'wx' });
      else if (content === undefined && action !== 'remove') toProduce.set(name, this.workPath('new', index));
    }
    this.current = 'the new files';
    if (toProduce.size > 0) await produce?.(toProduce, path.join(this.work, 'new'));

    const pace = pacer(options, 'Writing');
    for (const [i, file] of files.entries()) {
      if (pace.due()) await pace.breathe((STAGING_SHARE * i) / files.length);
      const index = first + i;
      const { name, kind, content } = file;
      this.current = name;
      const staged = this.workPath('new', index);
      if (content !== undefined) fs.writeFileSync(staged, content, { flag: 'wx' });
      const stats = file.stamp === undefined ? undefined : this.verify(file);
      if (stats) duplicate(this.target(file), this.workPath('old', index));
      if (this.undo) continue;
      if (stats) bestEffort(() => fs.chmodSync(staged, stats.mode));
      const before = stats && hashOfFile(this.workPath('old', index));
      this.entries.push({ name, kind, after: this.hashOfNew(file, staged), before });
    }
  }

  /**
   * Saves the memory entries before the files move. They become valid once the files are in place, even after a crash.
   */
  private addToHistory(historyEntries: readonly MemoryAddition[]): void {
    const staged = this.entries.map((entry, i): [string, StagedFile] => [
      entry.name,
      { ...entry, newPath: this.workPath('new', i), oldPath: this.workPath('old', i) },
    ]);
    addToMemory(this.dir, this.work, entriesFor(this.dir, historyEntries, new Map(staged), this.time));
  }

  /**
   * Stages all the files, saves the memory entries and the undo record, and waits for any run that has the same files.
   */
  async stage(firstFiles: readonly PlannedFile[]): Promise<void> {
    const { options } = this;
    // This is checked again once the files are staged. Checking now spares a long cut that would be thrown away.
    refuseChangedPictures(this.dir, options.historyEntries ?? []);
    await this.stageBatch({ files: firstFiles, produce: options.produce });
    if (options.followUp) {
      const staged = firstFiles.flatMap(({ name, action }, i) =>
        action === 'remove' ? [] : [[name, this.workPath('new', i)] as const],
      );
      const more = await options.followUp(new Map(staged));
      refuseUnsafeNames(this.dir, more.files);
      await this.stageBatch({ ...more, files: more.files.filter(changes) });
    }
    this.current = STORE;
    if (this.undo) return;
    if (options.historyEntries?.length) this.addToHistory(options.historyEntries);
    const { files } = this;
    if (files.length === 0) return;
    const replaces = files.some(({ stamp }) => stamp !== undefined);
    const record = { version: RECORD_VERSION, time: this.time, command: options.command };
    // Only the record and the backups are flushed. Flushing thousands of new files would take ten times as long as
    // writing them.
    const claim = (): void => saveRecord(this.work, { ...record, files: this.entries }, replaces);
    await takeTurn(this.dir, this.work, () => files.map(({ name }) => name), claim, options.signal);
    if (replaces)
      for (const folder of [path.join(this.work, 'old'), this.work]) bestEffort(() => flush(folder, 'folder'));
  }

  /**
   * Moves the staged files into place. Then it keeps the undo record, or for an undo, deletes the one that was undone.
   */
  async commit(): Promise<void> {
    const pace = pacer(this.options, 'Writing');
    for (const [index, file] of this.files.entries()) {
      if (pace.due()) await pace.breathe(STAGING_SHARE + (COMMIT_SHARE * index) / this.files.length);
      this.current = file.name;
      this.verify(file);
      if (file.action === 'remove') remove(this.target(file));
      else move(this.workPath('new', index), this.target(file));
      this.placed++;
    }
    this.current = STORE;
    await pace.breathe(1);
    if (this.undo?.record) deleteRecord(this.undo.record);
    else if (this.files.length > 0) finishWork(this.dir, this.work);
    else discard(this.work);
    if (this.undo?.time) dropFromMemory(this.dir, this.undo.time);
  }

  /** Reverts the files moved so far, and returns whether all were reverted. A file changed since by others is left. */
  rollBack(): boolean {
    let restored = 0;
    for (const [index, file] of this.files.slice(0, this.placed).entries()) {
      bestEffort(() => {
        const now = hashOfFile(this.target(file));
        const entry = this.entries[index];
        const ours = !entry || now === undefined || now === entry.after;
        if (file.stamp === undefined) {
          if (ours && now) remove(this.target(file));
        } else if (ours) move(this.workPath('old', index), this.target(file));
        else return;
        restored++;
      });
    }
    return restored === this.placed;
  }
}

/** Writes all of a plan or none of it. If this throws, the folder is as it was, or the error says how to restore it. */
export async function writePlan(plan: Writable, options: WriteOptions): Promise<void> {
  const files = plan.files.filter(changes);
  const undoes = plan.undo?.record;
  bestEffort(() => leftoverWorkFolders(plan.dir).forEach(discard));
  if (files.length === 0 && !undoes && !options.historyEntries?.length) return;
  refuseUnsafeNames(plan.dir, files);

  let work: string | undefined;
  let transaction: Transaction | undefined;
  try {
    work = beginWork(plan.dir);
    transaction = new Transaction(plan.dir, work, options, plan.undo);
    await transaction.stage(files);
    await transaction.commit();
  } catch (error) {
    const failure = errorCode(error)
      ? `Cannot write ${transaction?.current ?? STORE} in ${plan.dir}: ${whyNotWritten(error, transaction?.currentFile)}`
      : undefined;
    if (work && transaction?.rollBack() === false) {
      // As a finished write it can be undone, and no later run will try to finish it.
      const unfinished = work;
      if (!undoes) bestEffort(() => finishWork(plan.dir, unfinished));
      releaseWork(work);
      throw new InputError(`${failure ?? 'The write was stopped.'} Some files could not be put back.`, { to: 'undo' });
    }
    if (transaction && options.historyEntries?.length) dropFromMemory(plan.dir, transaction.time);
    if (work) discard(work);
    // If only the memory was to be saved, a read-only folder is not an error.
    if (files.length === 0 && !undoes && errorCode(error)) return;
    const message = failure ?? (error instanceof InputError ? error.message : undefined);
    const remedy = error instanceof InputError ? error.remedy : undefined;
    throw message ? new InputError(`${message} Nothing was changed.`, remedy, { cause: error }) : error;
  }
  if (undoes) for (const spent of [work, undoes]) discard(spent);
}
