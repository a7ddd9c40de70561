import { numberingFromPattern, parseNumbers } from './pattern.ts';
import type { NamingScheme } from './scheme.ts';

/**
 * A scheme for another program's names. `name` captures the text and then the numbers. Each pattern is one thing that
 * the numbers could mean, and the program's own comes first.
 */
export function foreignScheme(
  name: RegExp,
  likely: readonly [string, ...string[]],
  unlikely: readonly string[],
): NamingScheme {
  const [first, ...rest] = likely;
  return {
    kind: 'foreign',
    orders: [
      numberingFromPattern(first),
      ...rest.map(numberingFromPattern),
      ...unlikely.map((pattern) => ({ ...numberingFromPattern(pattern), unlikely: true })),
    ],
    read(stem) {
      const [, text, ...digits] = name.exec(stem) ?? [];
      return text === undefined ? undefined : { text, ...parseNumbers(digits) };
    },
  };
}
