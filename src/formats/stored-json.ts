// Reads the JSON in `.segments-tui/`, which may be damaged, or may have come with the folder from someone else.

/** Our own files nest four levels deep. */
const MAX_DEPTH = 16;
/** A list of files has over 20 characters for each value, since every file has a hash. */
const MIN_CHARACTERS_PER_VALUE = 12;
/** A short text is harmless, however dense it is. */
const VALUES_ALWAYS_ALLOWED = 10_000;

/** The position of the quote that ends the string which starts at `start`, or the end of the text. */
function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
  return at;
}

/**
 * Whether JSON text is shallow and sparse enough to parse safely. JSON.parse needs about 70 bytes of memory for each
 * bracket, so a file full of brackets must be refused before it is parsed.
 */
function isWithinLimits(text: string): boolean {
  const maxValues = VALUES_ALWAYS_ALLOWED + text.length / MIN_CHARACTERS_PER_VALUE;
  let depth = 0;
  let values = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    const opens = character === '[' || character === '{';
    if (character === '"') at = endOfString(text, at);
    if (opens) depth++;
    if (character === ']' || character === '}') depth--;
    if (opens || character === ',') values++;
    if (depth > MAX_DEPTH || values > maxValues) return false;
  }
  return true;
}

/** The parsed value, or undefined if the text is not JSON, or is nested or packed far beyond anything that we write. */
export function parseStoredJson(text: string): unknown {
  if (!isWithinLimits(text)) return undefined;
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
