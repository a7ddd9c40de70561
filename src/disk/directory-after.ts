// A folder as it will be once some files are written, so that the next plan can be made before anything is.

import path from 'node:path';
import type { Directory, FileIn } from '../folder/directory.ts';
import type { ImageHeader, ReadAt } from '../formats/headers/image-header.ts';
import { DiskDirectory } from './disk-directory.ts';
import { type Action, changes, type PlannedFile } from './planned-file.ts';

export class DirectoryAfter extends DiskDirectory {
  private readonly written: ReadonlyMap<string, PlannedFile>;

  /** An image that is still to be made has only its header in `expected`, until it has a path in `staged`. */
  constructor(
    private readonly before: Directory,
    files: readonly PlannedFile[],
    private readonly expected: ReadonlyMap<string, ImageHeader>,
    private readonly staged: ReadonlyMap<string, string> = new Map(),
  ) {
    const named = (action: Action): string[] => files.flatMap((file) => (file.action === action ? file.name : []));
    const [removed, created] = [new Set(named('remove')), named('create')];
    const names = [...before.names.filter((name) => !removed.has(name)), ...created];
    super(before.path, names, before.entries + created.length - removed.size);
    this.written = new Map(
      files.filter((file) => changes(file) && (!file.make || staged.has(file.name))).map((file) => [file.name, file]),
    );
  }

  /** Where a file's bytes are, unless they are only planned. */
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
