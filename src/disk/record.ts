// `record.json`, the list of what one write did. docs/development.md is its specification.
import { createHash, hash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { errorCode, InputError } from '../common/errors.ts';
import { parseStoredJson } from '../formats/stored-json.ts';
import { move } from './file-system.ts';
import { explainOsError } from './os-error.ts';
import type { FileKind } from './planned-file.ts';

export const RECORD_VERSION = 2;
export const RECORD_FILE = 'record.json';

export interface Entry {
  readonly name: string;
  readonly kind: FileKind;
  /** SHA-256 of what was written. A file that was removed has none. */
  readonly after?: string;
  /** SHA-256 of what it replaced, which is kept as `old/INDEX`. */
  readonly before?: string;
}

export interface WriteRecord {
  readonly version: number;
  readonly time: string;
  readonly command: string;
  readonly files: readonly Entry[];
}

const KINDS: readonly unknown[] = [
  'world',
  'aux',
  'metadata',
  'prj',
  'image',
  'vrt',
  'overviews',
  'mask',
  'layers',
] satisfies FileKind[];
const ENTRIES_PER_WRITE = 4096;

export function hashOf(content: string | Buffer): string {
  return hash('sha256', content);
}

/** A file's SHA-256. It is undefined if the file is missing, and `other` for a link or folder, which is never read. */
export function hashOfFile(file: string): string | undefined {
  const stats = fs.lstatSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile()) return stats && 'other';
  const sum = createHash('sha256');
  const buffer = Buffer.allocUnsafe(Math.min(stats.size + 1, 1 << 20));
  const fd = fs.openSync(file, 'r');
  try {
    for (let bytesRead = fs.readSync(fd, buffer); bytesRead > 0; bytesRead = fs.readSync(fd, buffer))
      sum.update(buffer.subarray(0, bytesRead));
  } finally {
    fs.closeSync(fd);
  }
  return sum.digest('hex');
}

/** Where a record keeps the text of an `.aux.xml` or VRT that it wrote. */
export function writtenCopy(dir: string, after: string): string {
  return path.join(dir, 'written', after);
}

/** Whether this is a safe name for a file directly in the folder: no path, and on Windows no drive or stream. */
export function isPlainName(name: unknown): name is string {
  const forbidden = path.sep === '\\' ? /[\\/:\0]/ : /[/\0]/;
  return typeof name === 'string' && !forbidden.test(name) && !/^(?:[. ]*|\.segments-tui)$/i.test(name);
}

/** Saves an undo record through a temporary file, so that it appears whole or not at all. */
export function saveRecord(dir: string, { files, ...head }: WriteRecord, sync: boolean): void {
  const draft = path.join(dir, 'record.tmp');
  const fd = fs.openSync(draft, 'wx');
  try {
    fs.writeFileSync(fd, `${JSON.stringify(head).slice(0, -1)},"files":[`);
    for (let i = 0; i < files.length; i += ENTRIES_PER_WRITE) {
      const lines = files.slice(i, i + ENTRIES_PER_WRITE).map((entry) => `\n${JSON.stringify(entry)}`);
      fs.writeFileSync(fd, (i > 0 ? ',' : '') + lines.join(','));
    }
    fs.writeFileSync(fd, '\n]}\n');
    if (sync) fs.fsyncSync(fd);
  } finally {
    fs.closeSync(fd);
  }
  move(draft, path.join(dir, RECORD_FILE));
}

function isEntry(entry: Partial<Entry> | null): boolean {
  const hashes = [entry?.after, entry?.before].filter((value) => value !== undefined);
  const isHash = (value: unknown): boolean => typeof value === 'string' && /^[0-9a-f]{64}$/.test(value);
  return KINDS.includes(entry?.kind) && hashes.length > 0 && hashes.every(isHash);
}

/** Reads and validates an undo record. The folder may have come from anyone, so nothing in the record is trusted. */
export function loadRecord(dir: string): WriteRecord {
  const file = path.join(dir, RECORD_FILE);
  const refuse = (cause: string): InputError =>
    new InputError(`${file} ${cause}. Nothing was changed. Delete ${dir} to drop that write.`);
  let record: unknown;
  try {
    record = fs.lstatSync(file).isFile() ? parseStoredJson(fs.readFileSync(file, 'utf8')) : null;
  } catch (error) {
    throw errorCode(error) ? new InputError(`Cannot read ${file}: ${explainOsError(error)}`) : refuse('is damaged');
  }
  const { version, time, command, files } = (record ?? {}) as Partial<WriteRecord>;
  if (typeof version === 'number' && version > RECORD_VERSION) {
    throw new InputError(
      `${file} has format version ${version}; this segments-tui reads up to ${RECORD_VERSION}. Upgrade segments-tui to undo that write.`,
    );
  }
  // Version 2 only adds to version 1, so one reader serves both.
  const hasValidHead = (version === 1 || version === 2) && typeof time === 'string' && typeof command === 'string';
  if (!hasValidHead || !Array.isArray(files) || !files.every(isEntry)) throw refuse('is damaged');
  const outside = files.find(({ name }) => !isPlainName(name));
  if (outside) throw refuse(`names "${outside.name}", which is not a file in this folder`);
  for (const part of ['old', 'new', 'written']) {
    if (fs.lstatSync(path.join(dir, part), { throwIfNoEntry: false })?.isSymbolicLink())
      throw refuse(`has a link for its ${part} files`);
  }
  return { version, time, command, files };
}
