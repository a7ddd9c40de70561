/** The number at the start of a line. If it is ambiguous, the file's other lines decide between its two values. */
export interface ParsedNumber {
  readonly value: number;
  /** For an ambiguous number such as `1,600`, the value if the mark separates thousands. */
  readonly valueIfGrouped?: number;
  /** The point or comma that is, or may be, the number's decimal mark. */
  readonly mark?: string;
  /** The text that follows the number. */
  readonly rest: string;
}

/** Matches a number whose thousands are separated by spaces or apostrophes, such as `1 570 000,5`. */
const SPACE_GROUPED = /^[1-9]\d{0,2}(?:[ '’]\d{3})+(?:[.,]\d+)?(?!\d)/;
const DIGITS = /^(?:\d+(?:[.,]\d+)*(?:\.(?!\d))?|[.,]\d+)/;
/** Matches a whole number that is grouped by commas or points, such as `1,570,000`, `15,70,000` or `1.570.000`. */
const GROUPED = /^[1-9]\d{0,2}(?:(?:,\d{3})+|(?:,\d\d)+,\d{3}|(?:\.\d{3})+)$/;

/** Reads the number that `text` starts with, however it is punctuated. */
export function readNumber(text: string): ParsedNumber | undefined {
  const sign = /^[-+] ?/.exec(text)?.[0] ?? '';
  const unsigned = text.slice(sign.length);
  const spaced = SPACE_GROUPED.exec(unsigned)?.[0];
  const digits = spaced ?? DIGITS.exec(unsigned)?.[0];
  if (digits === undefined) return undefined;
  const exponent = /^(?:[eE][-+]?|[dD][-+])\d+/.exec(unsigned.slice(digits.length))?.[0] ?? '';
  const rest = unsigned.slice(digits.length + exponent.length);
  const number = (whole: string, fraction: string): number =>
    Number(`${sign.trim()}0${whole.replace(/\D/g, '')}.${fraction}0e${exponent.slice(1) || 0}`);

  const at = Math.max(digits.lastIndexOf('.'), digits.lastIndexOf(','));
  if (at < 0) return { value: number(digits, ''), rest };
  const mark = digits.charAt(at);
  const whole = digits.slice(0, at);
  if (whole.includes(mark)) return GROUPED.test(digits) ? { value: number(digits, ''), rest } : undefined;
  if (/[.,]/.test(whole) && !GROUPED.test(whole)) return undefined;
  const value = number(whole, digits.slice(at + 1));
  const isAmbiguous = !exponent && GROUPED.test(digits);
  return { value, mark, rest, ...(isAmbiguous && { valueIfGrouped: number(digits, '') }) };
}

/** Reads a line as GDAL's CPLAtofM does: the first point or comma is the decimal mark, and a non-number is 0. */
export function gdalNumber(line: string): number {
  const usesDecimalComma = /[.,]/.exec(line.slice(0, 50))?.[0] === ',';
  return (
    Number.parseFloat((usesDecimalComma ? line.replace(',', '.') : line).replace(/^[ \t]*[^-+.\d \t].*/s, '')) || 0
  );
}
