// Detects files that QGIS has locked. Windows cannot replace an open file, and QGIS keeps the files it draws open.

import path from 'node:path';
import { errorCode, InputError } from '../common/errors.ts';
import { move } from './file-system.ts';
import { explainOsError } from './os-error.ts';
import type { FileKind, PlannedFile, Writable } from './planned-file.ts';

const OPENED_BY_QGIS: readonly FileKind[] = ['overviews', 'vrt', 'image', 'mask'];
/** The error codes that Windows gives for replacing, moving or removing an open file. */
const LOCK_ERRORS = ['EPERM', 'EBUSY'];
const LOCKED_BY_QGIS =
  "QGIS or another program has it open. Close the project in QGIS, and try again. If it is closed, check the file's permissions.";

/** Whether the file already exists and is of a kind that QGIS keeps open. */
function mayBeLocked({ kind, stamp }: PlannedFile): boolean {
  return stamp !== undefined && OPENED_BY_QGIS.includes(kind);
}

function isLockError(error: unknown): boolean {
  return LOCK_ERRORS.includes(errorCode(error) ?? '');
}

/** The cause of a failed write and the way out. `file` is the file that was being replaced or removed, if any. */
export function whyNotWritten(error: unknown, file: PlannedFile | undefined): string {
  return file && mayBeLocked(file) && isLockError(error) ? LOCKED_BY_QGIS : explainOsError(error);
}

/**
 * Throws if a file to be replaced is locked, before time is spent on a long cut. The test is to rename each file to
 * itself, which changes nothing but fails if the file is locked.
 */
export function refuseLockedFiles({ dir, files }: Writable): void {
  for (const { name } of files.filter(mayBeLocked)) {
    try {
      move(path.join(dir, name), path.join(dir, name));
    } catch (error) {
      // Other errors are ignored here, because the write itself will hit them and explain them.
      if (isLockError(error))
        throw new InputError(`Cannot write ${name} in ${dir}: ${LOCKED_BY_QGIS} Nothing was changed.`);
    }
  }
}
