import { attempt, InputError, unlessError } from '../common/errors.ts';
import { LIMITS } from '../common/limits.ts';
import { fold } from '../common/text.ts';
import { type Action, changes, type FileKind, type PlannedFile } from '../disk/planned-file.ts';
import type { Directory } from '../folder/directory.ts';
import { isResaved } from '../formats/resaved.ts';

/** Collects a plan's files, and is the one place that decides what happens to a file already there. */
export class FileList {
  private readonly byName = new Map<string, PlannedFile>();

  constructor(
    readonly dir: Directory,
    readonly keep: boolean,
    readonly faultsOnly = false,
  ) {}

  get all(): PlannedFile[] {
    return [...this.byName.values()];
  }

  /** Whether the plan so far creates, changes or removes this file. */
  makes(name: string): boolean {
    const file = this.byName.get(fold(name));
    return file !== undefined && changes(file);
  }

  /**
   * Adds a file, and returns the action that will really be taken: with `keep`, no existing file is changed. An
   * `optional` change is one that `check` does not ask for, and is skipped with `faultsOnly`.
   */
  add(name: string, kind: FileKind, wanted: Action, content?: string | Buffer, optional = false): Action {
    if (optional && this.faultsOnly && wanted === 'create') return 'keep';
    const overwrites = wanted === 'replace' || wanted === 'update' || wanted === 'remove';
    const mustKeep = this.keep || (optional && this.faultsOnly);
    const action = overwrites && mustKeep ? 'keep' : wanted;
    const key = fold(name);
    const earlier = this.byName.get(key);
    if (earlier && (earlier.name !== name || String(earlier.content) !== String(content))) {
      throw new InputError(`Two different images would share ${name}. Rename or move one of them.`);
    }
    const stamp = overwrites && action !== 'keep' ? this.dir.stamp(name) : undefined;
    this.byName.set(key, { name, kind, action, content, stamp, optional });
    return action;
  }

  /** Adds a lossless repair of an image. `make` gives the repaired bytes when they are to be written. */
  addRepair(name: string, make: () => Buffer): void {
    if (this.add(name, 'image', 'update') === 'update')
      this.byName.set(fold(name), { ...(this.byName.get(fold(name)) as PlannedFile), make });
  }

  /**
   * Removes an image's overviews and mask file, which GDAL would otherwise keep drawing after the image is replaced.
   */
  removeDerivedFrom(image: string): void {
    const derived: [string, FileKind][] = [
      ['ovr', 'overviews'],
      ['ovr.aux.xml', 'aux'],
      ['msk', 'mask'],
      ['msk.ovr', 'overviews'],
    ];
    for (const [ending, kind] of derived) {
      const name = this.dir.find(`${image}.${ending}`);
      if (name && !this.byName.has(fold(name))) this.add(name, kind, 'remove');
    }
  }

  /** Adds a file that must hold exactly `content`. It is created, replaced or left unchanged as needed. */
  addExact(wantedName: string, kind: FileKind, content: string | Buffer, optional = false): Action {
    const name = this.dir.at(wantedName);
    if (!name) return this.add(wantedName, kind, 'create', content, optional);
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    // The limit leaves room for the statistics that GDAL adds to a VRT.
    const existing = unlessError(attempt(() => this.dir.read(name, LIMITS.sidecarBytes + 2 * bytes.length)));
    const same = existing && (bytes.equals(existing) || (kind === 'vrt' && isResaved(content, existing)));
    return this.add(name, kind, same ? 'unchanged' : 'replace', content, optional);
  }
}
