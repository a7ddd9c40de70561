// What files' times hint at, where nothing is remembered. They never decide where a picture lies.

import { type Directory, worldFilesOf } from './directory.ts';

/** Copying a folder gives its files new times, in no particular order. */
const COPYING_MS = 1000;

export function isNewerThanAll(dir: Directory, file: string, others: readonly string[]): boolean {
  return others.length > 0 && others.every((other) => dir.modified(file) > dir.modified(other) + COPYING_MS);
}

export function isNewerThanWorldFile(dir: Directory, image: string): boolean {
  return isNewerThanAll(dir, image, worldFilesOf(dir, image).slice(0, 1));
}
