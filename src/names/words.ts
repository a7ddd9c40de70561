// Names as people type them: `Station-East 1953` and `stationeast1953` have the same words.

import { fold } from '../common/text.ts';

/** A word ends at any mark, and where letters meet digits. */
function wordsOf(name: string): string[] {
  return fold(name).match(/[\p{L}\p{M}]+|\p{N}+/gu) ?? [];
}

/** Its letters and digits alone. */
export function squashed(name: string): string {
  return wordsOf(name).join('');
}

/**
 * Do some whole words of `name`, one after another, spell `other`?
 *
 * @example `1 1942` has the words of `1`, but not of `2` or of `19`.
 */
export function hasWordsOf(name: string, other: string): boolean {
  const [words, wanted] = [wordsOf(name), squashed(other)];
  return words.some((_, from) => words.some((_, to) => to >= from && words.slice(from, to + 1).join('') === wanted));
}
