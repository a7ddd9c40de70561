// A view of a folder as it will be after a planned write, so that a follow-up plan can be made before writing.

import path from 'node:path';
import type { Directory, FileIn } from '../folder/directory.ts';
import type { ImageHeader, ReadAt } from '../formats/headers/image-header.ts';
import { DiskDirectory } from './disk-directory.ts';
import { type Action, changes, type PlannedFile } from './planned-file.ts';

export class DirectoryAfter extends DiskDirectory {
  private readonly written: ReadonlyMap<string, PlannedFile>;

  /** `expected` has the headers of images that are not made yet. `staged` has the paths of those that are made. */
  constructor(
    private readonly before: Directory,
    files: readonly PlannedFile[],
    private readonly expected: ReadonlyMap<string, ImageHeader>,
    private readonly staged: ReadonlyMap<string, string> = new Map(),
  ) {
    const namesWith = (action: Action): string[] =>
      files.filter((file) => file.action === action).map(({ name }) => name);
    const removed = new Set(namesWith('remove'));
    const created = namesWith('create');
    const names = [...before.names.filter((name) => !removed.has(name)), ...created];
    super(before.path, names, before.entries + created.length - removed.size);
    this.written = new Map(
      files.filter((file) => changes(file) && (!file.make || staged.has(file.name))).map((file) => [file.name, file]),
    );
  }

  /** The file on disk that holds this name's bytes, or undefined if the bytes exist only in the plan. */
  private source(name: string): FileIn | undefined {
    const file = this.staged.get(name);
    if (file) return { dir: new DiskDirectory(path.dirname(file), []), name: path.basename(file) };
    const { copyOf } = this.written.get(name) ?? { copyOf: name };
    return copyOf === undefined ? undefined : { dir: this.before, name: copyOf };
  }

  override read(name: string, limit: number): Buffer {
    const from = this.source(name);
    return from ? from.dir.read(from.name, limit) : Buffer.from(this.written.get(name)?.content ?? '');
  }

  override inspect<T>(name: string, parse: (read: ReadAt, size: number) => T): T | undefined {
    const from = this.source(name);
    return from?.dir.inspect(from.name, parse);
  }

  override header(name: string): ImageHeader {
    const from = this.source(name);
    return from ? from.dir.header(from.name) : (this.expected.get(name) ?? super.header(name));
  }

  override modified(name: string): number {
    const from = this.source(name);
    return from ? from.dir.modified(from.name) : Date.now();
  }

  override stamp(name: string): string {
    return this.written.has(name) ? '' : this.before.stamp(name);
  }
}
