// C0 and C1 controls, line separators, and the marks that reorder the text around them.
// biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the point
const CONTROLS = /[\x00-\x1f\x7f-\x9f\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;

export function escapeControls(text: string, spell: (code: number) => string): string {
  return text.replace(CONTROLS, (control) => spell(control.charCodeAt(0)));
}

export function hex(code: number, digits: number): string {
  return code.toString(16).padStart(digits, '0');
}

/** One line that is safe to show in a terminal: control codes are spelled out. */
export function printable(text: string): string {
  return escapeControls(text, (code) => (code < 256 ? `\\x${hex(code, 2)}` : `\\u${hex(code, 4)}`));
}

/** Node reads each byte of a file name that is not UTF-8 as U+FFFD, and the file cannot be reached by that name. */
export function isGarbled(name: string): boolean {
  return name.includes('\ufffd');
}

/** A name as it is compared: no case, and a macron the same whether composed (Windows) or not (macOS). */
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

export function grouped(whole: number): string {
  return String(whole).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function count(n: number, noun: string): string {
  return `${grouped(n)} ${noun}${n === 1 ? '' : 's'}`;
}

/** `a`, `a and b`, or `a and 14 more`. */
export function some(names: readonly string[]): string {
  return names.length <= 2 ? names.join(' and ') : `${names[0]} and ${grouped(names.length - 1)} more`;
}

export function byteSize(bytes: number): string {
  if (bytes >= 1e9) return `${(bytes / 1e9).toFixed(1)} GB`;
  return bytes >= 1e6 ? `${Math.round(bytes / 1e6)} MB` : `${Math.ceil(bytes / 1e3)} kB`;
}

export function escapeXml(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

/** XML has no way to write most control codes, even escaped. */
export function fitsXml(text: string): boolean {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the point
  return !/[\0-\x08\x0b\x0c\x0e-\x1f]/.test(text);
}
