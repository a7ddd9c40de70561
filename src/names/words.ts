// Compares names as people type them: `Station-East 1953` and `stationeast1953` have the same words.

import { fold } from '../common/text.ts';

/** The words of a name, in lower case. A word ends at any punctuation or space, and where letters meet digits. */
export function wordsOf(name: string): string[] {
  return fold(name).match(/[\p{L}\p{M}]+|\p{N}+/gu) ?? [];
}

/** A name's letters and digits alone, in lower case. */
export function squashed(name: string): string {
  return wordsOf(name).join('');
}

/**
 * Whether some consecutive whole words of `name` spell `other`.
 *
 * @example `1 1942` has the words of `1`, but not of `2` or of `19`.
 */
export function hasWordsOf(name: string, other: string): boolean {
  const words = wordsOf(name);
  const wanted = squashed(other);
  return words.some((_, from) => words.some((_, to) => to >= from && words.slice(from, to + 1).join('') === wanted));
}
