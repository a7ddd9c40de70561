// Finds the year in the name of a layer or a download.

import { hasWordsOf } from './words.ts';

/** The range stops short of 2048 and 2056, which are a common picture size and the EPSG code of Switzerland. */
const YEAR = /(?:18\d|19\d|20[0-3])\d/.source;
const MONTH_AND_DAY = /(?:0[1-9]|1[0-2])(?:[0-2]\d|3[01])/.source;
const YEAR_OR_DATE = new RegExp(`(?<!\\d)(${YEAR})(?:${MONTH_AND_DAY})?(?!\\d)`, 'g');
/** Matches numbers that only look like years, as in `1920x1080` and `2000px`. */
const PIXEL_SIZE = /(?<!\d)\d+(?:[x×]\d{3,}|px|dpi)/gi;

/**
 * Every year in a name, the most likely first: a year that is a word by itself comes before one that follows a letter.
 *
 * @example `SN1850 1965` gives 1965, then 1850. `m_20210913` gives 2021.
 */
export function yearsIn(name: string): number[] {
  const text = name.replace(PIXEL_SIZE, ' ');
  const followsLetter = ({ index }: RegExpExecArray): boolean => /\p{L}/u.test(text.charAt(index - 1));
  return [...text.matchAll(YEAR_OR_DATE)]
    .sort((a, b) => Number(followsLetter(a)) - Number(followsLetter(b)))
    .map(([, year]) => Number(year));
}

/**
 * The year of a layer, or undefined if its name has none. A number that comes from the name of a canvas is used only if
 * there is no other year.
 *
 * @example With a canvas called `Mile 1900`, the layer `Mile 1900 1942` is from 1942.
 */
export function yearOfLayer(name: string, canvasNames: readonly string[]): number | undefined {
  const years = yearsIn(name);
  const fromCanvas = canvasNames.filter((canvas) => hasWordsOf(name, canvas)).flatMap(yearsIn);
  return years.find((year) => !fromCanvas.includes(year)) ?? years[0];
}
