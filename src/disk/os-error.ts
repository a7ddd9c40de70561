import { errorCode, errorMessage, InputError, LimitError } from '../common/errors.ts';
import { isGarbled } from '../common/text.ts';

const FULL = 'the disk is full. Free some space and run the same command again';
const DENIED = "permission is denied. Check the file's and folder's permissions, and close it in any other program";

const CAUSES: Record<string, string> = {
  ENOSPC: FULL,
  EDQUOT: FULL,
  EFBIG: 'the file is too large for this disk. Work in a folder on another disk',
  EACCES: DENIED,
  EPERM: DENIED,
  EBUSY: 'another program has it open. Close it there and try again',
  EROFS: 'the disk is read-only. Copy the folder somewhere you can write',
  ENOENT: 'it does not exist. Check the name',
  ENOTDIR: 'it is not a folder. Check the name',
  EISDIR: 'it is a folder. Move it out of the way',
  ELOOP: 'it is a link that leads nowhere. Remove it',
  ENAMETOOLONG: 'the name is too long. Shorten it',
  EIO: 'the disk reported a fault. Check the drive and try again',
};

/** The cause and the way out, to follow "Cannot read FILE: ". */
export function explainOsError(error: unknown): string {
  return `${CAUSES[errorCode(error) ?? ''] ?? errorMessage(error)}.`;
}

/**
 * Turns a failed system call into an error for the user that starts with `what`. Other errors are returned unchanged.
 */
export function explained(error: unknown, what: string): unknown {
  if (errorCode(error) === 'ENOENT' && isGarbled(what)) {
    return new LimitError(`${what}: its name is not UTF-8, as can happen in a zip made on Windows. Rename it.`);
  }
  return errorCode(error) ? new InputError(`${what}: ${explainOsError(error)}`) : error;
}
