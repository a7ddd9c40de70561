/** Writes a number as a plain decimal, with no exponent and no `-0`. */
export function plain(value: number): string {
  const text = String(value);
  if (!text.includes('e')) return text;
  const [mantissa = '', power = '0'] = text.split('e');
  const sign = value < 0 ? '-' : '';
  const digits = mantissa.replace(/[-.]/g, '');
  const exponent = Number(power);
  return exponent < 0 ? `${sign}0.${'0'.repeat(-exponent - 1)}${digits}` : sign + digits.padEnd(exponent + 1, '0');
}

/** Writes the decimal with the fewest places that lies within `tolerance` of `value`. */
export function shortest(value: number, tolerance: number): string {
  // Digits beyond the precision of a double are only rounding error, so the tolerance is never smaller than that.
  const allowedError = Math.max(tolerance, Math.abs(value) * Number.EPSILON);
  for (let scale = 1; scale <= 1e22; scale *= 10) {
    const rounded = Math.round(value * scale) / scale;
    if (Math.abs(rounded - value) <= allowedError) return plain(rounded);
  }
  return plain(value);
}

/** Writes a number for a message, rounded to `digits` significant digits. Digits before the decimal point are all kept. */
export function roughly(value: number, digits = 6): string {
  return plain(Math.abs(value) >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}
