// The write that `undo` would take back.

import type { MemoryEntry } from '../formats/memory-entry.ts';
import { readMemory } from './memory-store.ts';
import { loadRecord, type WriteRecord } from './record.ts';
import { hasRecord, listWrites } from './store.ts';

export interface PastWrite extends WriteRecord {
  /** The memory entries that the write added: one for each picture that it placed or cut, or made as a canvas. */
  readonly pictures: readonly MemoryEntry[];
}

/** The folder of the newest undo record, whether its write finished or was killed. Undefined if there is none. */
export function newestRecordIn(dir: string): string | undefined {
  return listWrites(dir).findLast((write) => write.state !== 'running' && hasRecord(write.path))?.path;
}

/** Reads an undo record and its memory entries, but none of the files that it names. Throws if it is damaged. */
export function readPastWrite(dir: string, recordFolder: string): PastWrite {
  const record = loadRecord(recordFolder);
  return { ...record, pictures: readMemory(dir).filter(({ write }) => write === record.time) };
}
