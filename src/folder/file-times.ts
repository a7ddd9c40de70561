// Compares modification times. They are only a hint, for when the folder's memory is lost, and never decide a position.

import { type Directory, worldFilesOf } from './directory.ts';

/** Smaller differences are ignored, because copying a folder gives its files new times in no particular order. */
const TOLERANCE_MS = 1000;

/** Whether a file was modified clearly later than every one of `others`. False if there are no others. */
export function isNewerThanAll(dir: Directory, file: string, others: readonly string[]): boolean {
  return others.length > 0 && others.every((other) => dir.modified(file) > dir.modified(other) + TOLERANCE_MS);
}

/** Whether an image was modified clearly later than its world file. False if it has no world file. */
export function isNewerThanWorldFile(dir: Directory, image: string): boolean {
  return isNewerThanAll(dir, image, worldFilesOf(dir, image).slice(0, 1));
}
