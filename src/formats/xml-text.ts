// Finds and removes parts of XML text without parsing it. These functions take time in proportion to the text's length.
// The obvious regular expressions (`\s*<tag>`, `<tag>.*?</tag>`) take quadratic time on padding or on unclosed tags.

/** A part of a text, from the index `start` up to the index `end`. */
export interface TextRange {
  readonly start: number;
  readonly end: number;
}

/** Each range that starts with `opening` and ends with the next `closing`, both included. */
export function rangesBetween(text: string, opening: string, closing: string): TextRange[] {
  const ranges: TextRange[] = [];
  let start = text.indexOf(opening);
  while (start >= 0) {
    const closingStart = text.indexOf(closing, start + opening.length);
    if (closingStart < 0) break;
    const end = closingStart + closing.length;
    ranges.push({ start, end });
    start = text.indexOf(opening, end);
  }
  return ranges;
}

/** The text without each part from `opening` to `closing`, and without the white space before each part. */
export function removeBetween(text: string, opening: string, closing: string): string {
  const kept: string[] = [];
  let position = 0;
  for (const { start, end } of rangesBetween(text, opening, closing)) {
    kept.push(text.slice(position, start).trimEnd());
    position = end;
  }
  return kept.join('') + text.slice(position);
}
