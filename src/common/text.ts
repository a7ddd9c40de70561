// C0 and C1 controls, line separators, and the marks that reorder the text around them.
// biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the point
const CONTROLS = /[\x00-\x1f\x7f-\x9f\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;

export function escapeControls(text: string, escapeFor: (charCode: number) => string): string {
  return text.replace(CONTROLS, (control) => escapeFor(control.charCodeAt(0)));
}

export function hex(code: number, digits: number): string {
  return code.toString(16).padStart(digits, '0');
}

/** Makes text safe to show on one line of a terminal, by replacing control codes with escapes such as `\x1b`. */
export function printable(text: string): string {
  return escapeControls(text, (code) => (code < 256 ? `\\x${hex(code, 2)}` : `\\u${hex(code, 4)}`));
}

/** Whether a file name is not valid UTF-8. Node replaces the bad bytes with U+FFFD, and then cannot open the file. */
export function isGarbled(name: string): boolean {
  return name.includes('\ufffd');
}

/** Normalises a name for comparison: lower case, with accents composed (Windows stores them composed, macOS may not). */
export function fold(name: string): string {
  return (/[\u0080-\uffff]/.test(name) ? name.normalize('NFC') : name).toLowerCase();
}

export function compareText(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}

/** Sorts `t2` before `t10`. Intl.Collator would too, but takes longer to load than the whole scan. */
export function naturalSort<T>(items: readonly T[], nameOf: (item: T) => string): T[] {
  return items
    .map((item) => {
      const name = nameOf(item);
      return { item, key: `${fold(name).replace(/\d+/g, (digits) => digits.padStart(12, '0'))}\0${name}` };
    })
    .sort((a, b) => compareText(a.key, b.key))
    .map(({ item }) => item);
}

/** Writes an integer with thousands separators: `1,234,567`. */
export function grouped(integer: number): string {
  return String(integer).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** A number with its noun, in the plural where needed: `1 file`, `1,200 files`. */
export function count(n: number, noun: string): string {
  return `${grouped(n)} ${noun}${n === 1 ? '' : 's'}`;
}

/** Lists names briefly for a message: `a`, `a and b`, or `a and 14 more`. */
export function listNames(names: readonly string[]): string {
  return names.length <= 2 ? names.join(' and ') : `${names[0]} and ${grouped(names.length - 1)} more`;
}

export function byteSize(bytes: number): string {
  if (bytes >= 1e9) return `${(bytes / 1e9).toFixed(1)} GB`;
  return bytes >= 1e6 ? `${Math.round(bytes / 1e6)} MB` : `${Math.ceil(bytes / 1e3)} kB`;
}

export function escapeXml(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

/** Whether XML can hold the text. It has no way to write most control codes, even escaped. */
export function fitsXml(text: string): boolean {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the point
  return !/[\0-\x08\x0b\x0c\x0e-\x1f]/.test(text);
}
