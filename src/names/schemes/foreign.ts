import { numberingFromPattern, parseNumbers } from './pattern.ts';
import type { NamingScheme } from './scheme.ts';

/**
 * Builds the scheme for another program's file names. `nameRegex` captures the text and then each number.
 *
 * Each pattern is one possible meaning of the numbers. The first of `likelyPatterns` is the one that the program uses.
 */
export function foreignScheme(
  nameRegex: RegExp,
  likelyPatterns: readonly [string, ...string[]],
  unlikelyPatterns: readonly string[],
): NamingScheme {
  const [usualPattern, ...otherPatterns] = likelyPatterns;
  return {
    kind: 'foreign',
    orders: [
      numberingFromPattern(usualPattern),
      ...otherPatterns.map(numberingFromPattern),
      ...unlikelyPatterns.map((pattern) => ({ ...numberingFromPattern(pattern), unlikely: true })),
    ],
    read(stem) {
      const [, text, ...numberTexts] = nameRegex.exec(stem) ?? [];
      return text === undefined ? undefined : { text, ...parseNumbers(numberTexts) };
    },
  };
}
