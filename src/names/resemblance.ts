// Recognises a canvas's name in an export's name when it has been abbreviated, misspelt or reordered.

import { wordsOf } from './words.ts';

/** Shorter words differ by one letter too often by chance, as `old` and `odd` do. */
const MIN_LETTERS_FOR_ONE_TYPO = 4;
const MIN_LETTERS_FOR_TWO_TYPOS = 7;
/** The shortest word that is recognised inside a longer one, as `union` is in `unionjct`. */
const MIN_JOINED_LETTERS = 3;

function isNumber(word: string): boolean {
  return /^\p{N}/u.test(word);
}

function isYear(word: string): boolean {
  return /^(18|19|20)\d\d$/.test(word);
}

/** The words of a name, without accents. A capital after a small letter starts a new word, as in `UnionJct`. */
function plainWordsOf(name: string): string[] {
  const spaced = name.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
  return wordsOf(spaced).map((word) => word.normalize('NFD').replace(/\p{M}/gu, ''));
}

/** Whether `short` starts as `long` does and takes the rest of its letters from it in order, as `jct` does from `junction`. */
function abbreviates(short: string, long: string): boolean {
  if (short[0] !== long[0]) return false;
  let matched = 0;
  for (const letter of long.split('')) if (letter === short[matched]) matched++;
  return matched === short.length;
}

/** Whether `a` becomes `b` by at most so many typos. A typo adds, drops or changes a letter, or swaps two neighbours. */
function isWithinTypos(a: string, b: string, typos: number): boolean {
  if (a === b) return true;
  if (typos === 0) return false;
  let same = 0;
  while (a[same] === b[same]) same++;
  const restMatches = (skipA: number, skipB: number): boolean =>
    isWithinTypos(a.slice(same + skipA), b.slice(same + skipB), typos - 1);
  const isSwap = a[same] === b[same + 1] && a[same + 1] === b[same];
  return restMatches(1, 1) || restMatches(1, 0) || restMatches(0, 1) || (isSwap && restMatches(2, 2));
}

function typosAllowedIn(word: string): number {
  if (word.length >= MIN_LETTERS_FOR_TWO_TYPOS) return 2;
  return word.length >= MIN_LETTERS_FOR_ONE_TYPO ? 1 : 0;
}

function standsFor(word: string, canvasWord: string): boolean {
  if (isNumber(word) || isNumber(canvasWord)) return word === canvasWord || Number(word) === Number(canvasWord);
  return (
    abbreviates(word, canvasWord) ||
    // The canvas may have the abbreviation. One letter would match any word that starts with it.
    (canvasWord.length > 1 && abbreviates(canvasWord, word)) ||
    isWithinTypos(word, canvasWord, typosAllowedIn(canvasWord))
  );
}

/** Splits a word that starts or ends with a whole word of a canvas, such as `unionjct`. */
function splitJoined(word: string, canvasWords: readonly string[]): string[] {
  if (isNumber(word) || canvasWords.includes(word)) return [word];
  for (const part of canvasWords.filter(({ length }) => length >= MIN_JOINED_LETTERS)) {
    if (word.startsWith(part)) return [part, word.slice(part.length)];
    if (word.endsWith(part)) return [word.slice(0, -part.length), part];
  }
  return [word];
}

/**
 * For each canvas name, the words of `name` that stand for one of its words. Years do not count.
 *
 * @example `Union Jct 1985` gives `union` for the canvas `Union`, and `union` and `jct` for `Union Junction`.
 */
export function wordsStandingFor(name: string, canvasNames: readonly string[]): Map<string, string[]> {
  const allCanvasWords = canvasNames.flatMap(plainWordsOf);
  const words = plainWordsOf(name).flatMap((word) => splitJoined(word, allCanvasWords));
  // A number or a single letter after the year is a version, as in `Yard 1985 b`, unless the name starts with its year.
  const yearAt = words.findIndex((word, index) => index > 0 && isYear(word));
  const isVersion = (word: string, index: number): boolean =>
    yearAt >= 0 && index > yearAt && (word.length === 1 || isNumber(word));
  const telling = words.filter((word, index) => !isYear(word) && !isVersion(word, index));

  const matchedBy = (canvasName: string): string[] => {
    const canvasWords = plainWordsOf(canvasName);
    const exact = telling.filter((word) => canvasWords.includes(word));
    // A word that is spelt out cannot also be what another word abbreviates.
    const remaining = canvasWords.filter((word) => !exact.includes(word));
    return telling.filter((word) => exact.includes(word) || remaining.some((other) => standsFor(word, other)));
  };
  return new Map(canvasNames.map((canvasName) => [canvasName, matchedBy(canvasName)]));
}
