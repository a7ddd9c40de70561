// Windows lets nobody replace a file that a program has open, and QGIS keeps open those that it draws.

import path from 'node:path';
import { errorCode, InputError } from '../common/errors.ts';
import { move } from './file-system.ts';
import { explain } from './os-error.ts';
import type { FileKind, PlannedFile, Writable } from './planned-file.ts';

const DRAWN: readonly FileKind[] = ['overviews', 'vrt', 'image', 'mask'];
/** For replacing such a file, and for moving or removing it. */
const REFUSALS = ['EPERM', 'EBUSY'];
const HELD_BY_QGIS =
  "QGIS or another program has it open. Close the project in QGIS, and try again. If it is closed, check the file's permissions.";

function mayBeHeld({ kind, stamp }: PlannedFile): boolean {
  return stamp !== undefined && DRAWN.includes(kind);
}

function isRefusal(error: unknown): boolean {
  return REFUSALS.includes(errorCode(error) ?? '');
}

/** `file` is the one that was being replaced or removed, if any was. */
export function whyNotWritten(error: unknown, file: PlannedFile | undefined): string {
  return file && mayBeHeld(file) && isRefusal(error) ? HELD_BY_QGIS : explain(error);
}

/** Spares a long cut that could not be put in place. Renaming a file to itself changes nothing, but is refused alike. */
export function refuseHeld({ dir, files }: Writable): void {
  for (const { name } of files.filter(mayBeHeld)) {
    try {
      move(path.join(dir, name), path.join(dir, name));
    } catch (error) {
      // Any other failure is for the write itself to meet, and to explain.
      if (isRefusal(error))
        throw new InputError(`Cannot write ${name} in ${dir}: ${HELD_BY_QGIS} Nothing was changed.`);
    }
  }
}
