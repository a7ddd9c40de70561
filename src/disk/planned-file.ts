export type FileKind = 'world' | 'aux' | 'metadata' | 'prj' | 'image' | 'vrt' | 'overviews' | 'mask' | 'layers';

/** `update` adds to a file and loses nothing; `keep` leaves one that differs. */
export type Action = 'create' | 'replace' | 'update' | 'remove' | 'unchanged' | 'keep';

export interface PlannedFile {
  readonly name: string;
  readonly kind: FileKind;
  readonly action: Action;
  /** The bytes to write. An image that is cut, or a file that undo restores, has none. */
  readonly content?: string | Buffer;
  /** Gives bytes that are too many to hold until they are written. */
  readonly make?: () => Buffer;
  /** The name of the file in the same folder that this one is a copy of. */
  readonly copyOf?: string;
  /** The existing file's size and modification time when planned. The writer stops if they have changed since. */
  readonly stamp?: string;
  /** True for a change that `check` does not ask for, such as a fresh copy of the base's metadata. */
  readonly optional?: boolean;
}

/** What an undo takes back. */
export interface Undoing {
  /** The record's folder, if there is a write to take back. */
  readonly record?: string;
  /** The time in that record, which identifies the write's memory entries. It is set only if all of it is undone. */
  readonly time?: string;
  /** For each file to restore, the path of its saved copy. */
  readonly backups: ReadonlyMap<string, string>;
}

/** Whether writing the plan changes this file on disk. */
export function changes({ action }: PlannedFile): boolean {
  return action !== 'unchanged' && action !== 'keep';
}

/** The part of a plan that the writer needs. */
export interface Writable {
  readonly dir: string;
  readonly files: readonly PlannedFile[];
  readonly undo?: Undoing;
}
