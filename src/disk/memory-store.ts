// Reads and writes `.segments-tui/memory/`, which has one file for each entry. Two runs at once add different files, so
// they need no lock.

import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { groupBy } from '../common/collections.ts';
import { fold } from '../common/text.ts';
import { entryText, type MemoryEntry, parseEntry } from '../formats/memory-entry.ts';
import { bestEffort, move } from './file-system.ts';
import { STORE } from './store.ts';

const NAME = /^(\d{1,15})-[0-9a-f]+\.json$/;
const LARGEST_ENTRY = 50e6;
/** How many earlier entries of one kind are kept for each picture and layer. This is more than undo can go back. */
const EARLIER_KEPT = 8;

interface MemoryFile {
  readonly file: string;
  readonly serial: number;
  readonly entry?: MemoryEntry;
}

function memoryFolderOf(dir: string): string {
  return path.join(dir, STORE, 'memory');
}

function isRealFolder(folder: string): boolean {
  return Boolean(fs.lstatSync(folder, { throwIfNoEntry: false })?.isDirectory());
}

/** The memory's files, oldest first. A file that cannot be read or parsed is listed without an entry. */
function listMemoryFiles(dir: string): MemoryFile[] {
  const folder = memoryFolderOf(dir);
  const found: MemoryFile[] = [];
  bestEffort(() => {
    if (!isRealFolder(path.dirname(folder)) || !isRealFolder(folder)) return;
    for (const name of fs
      .readdirSync(folder)
      .filter((each) => NAME.test(each))
      .sort()) {
      const file = path.join(folder, name);
      let entry: MemoryEntry | undefined;
      bestEffort(() => {
        const stats = fs.lstatSync(file);
        if (stats.isFile() && stats.size <= LARGEST_ENTRY) entry = parseEntry(fs.readFileSync(file, 'utf8'));
      });
      found.push({ file, serial: Number.parseInt(name, 10), entry });
    }
  });
  return found.sort((a, b) => a.serial - b.serial);
}

export function readMemory(dir: string): MemoryEntry[] {
  return listMemoryFiles(dir).flatMap(({ entry }) => entry ?? []);
}

/** Saves entries. Each is written in the `work` folder and then renamed, so it appears whole or not at all. */
export function addToMemory(dir: string, work: string, entries: readonly MemoryEntry[]): void {
  if (entries.length === 0) return;
  const folder = memoryFolderOf(dir);
  // A file or link in place of the memory folder holds no entries, so it is removed.
  if (!isRealFolder(folder)) bestEffort(() => fs.unlinkSync(folder));
  const earlier = listMemoryFiles(dir);
  const draft = path.join(work, 'entry.tmp');
  const lastSerial = earlier.at(-1)?.serial ?? 0;
  for (const [index, entry] of entries.entries()) {
    fs.writeFileSync(draft, entryText(entry));
    fs.mkdirSync(folder, { recursive: true });
    move(draft, path.join(folder, `${lastSerial + 1 + index}-${randomBytes(4).toString('hex')}.json`));
  }
  pruneOldEntries(dir, earlier);
}

/**
 * Deletes entries beyond the `EARLIER_KEPT` newest of each group. A cut's entry stays while one of its segments exists,
 * however often its picture's name has been reused for other tiles.
 */
function pruneOldEntries(dir: string, oldestFirst: readonly MemoryFile[]): void {
  const lastWriterOf = new Map(
    oldestFirst.flatMap(({ entry }) => entry?.files.map(({ name }) => [name, entry] as const) ?? []),
  );
  const hasSegment = (entry?: MemoryEntry): boolean | undefined =>
    entry?.files.some(
      ({ name, kind }) => kind === 'image' && lastWriterOf.get(name) === entry && fs.existsSync(path.join(dir, name)),
    );
  const groups = groupBy(oldestFirst, ({ entry }) => entry && `${entry.did}/${fold(entry.file)}/${entry.how?.layer}`);
  groups.delete(undefined);
  const oldest = [...groups.values()].flatMap((group) => group.slice(0, -EARLIER_KEPT));
  for (const { file, entry } of oldest) if (!hasSegment(entry)) bestEffort(() => fs.unlinkSync(file));
}

/** Deletes the entries of a write that is undone or rolled back. They would no longer be valid anyway. */
export function dropFromMemory(dir: string, write: string): void {
  for (const { file, entry } of listMemoryFiles(dir)) if (entry?.write === write) bestEffort(() => fs.unlinkSync(file));
  bestEffort(() => fs.rmdirSync(memoryFolderOf(dir)));
}
