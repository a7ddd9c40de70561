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
  /** The file here whose bytes it gets. */
  readonly copyOf?: string;
  /** The existing file as it was when planned; the writer stops if it has changed since. */
  readonly stamp?: string;
  /** A change that `check` does not ask for, such as a fresh copy of the base's metadata. */
  readonly optional?: boolean;
}

/** What an undo takes back. */
export interface Undoing {
  /** The record's folder, if there is a write to take back. */
  readonly record?: string;
  /** The time in that record, if all of the write goes back, and so can be forgotten. */
  readonly time?: string;
  /** For each file to restore, the path of its saved copy. */
  readonly backups: ReadonlyMap<string, string>;
}

export function changes({ action }: PlannedFile): boolean {
  return action !== 'unchanged' && action !== 'keep';
}

/** As much of a plan as the writer needs. */
export interface Writable {
  readonly dir: string;
  readonly files: readonly PlannedFile[];
  readonly undo?: Undoing;
}
