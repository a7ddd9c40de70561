export type Encoding = 'utf8' | 'utf16le' | 'utf16be' | 'latin1';

export interface DecodedText {
  /** The text, without any byte-order mark. */
  readonly text: string;
  readonly encoding: Encoding;
  /** Whether the file started with a byte-order mark. */
  readonly bom: boolean;
}

/** Whether the first bytes alternate between zero and non-zero, as ASCII text does when it is saved as UTF-16. */
function looksLikeUtf16(bytes: Buffer): boolean {
  const isZero = (index: number): boolean => bytes[index] === 0;
  return bytes.length > 3 && isZero(0) !== isZero(1) && isZero(0) === isZero(2);
}

/**
 * Decodes a text file, whichever encoding an editor saved it in. A file that is neither UTF-8 nor UTF-16 is decoded as
 * Latin-1, which maps each byte to one character, so that it can be written back unchanged.
 */
export function decodeText(bytes: Buffer): DecodedText {
  const [first, second, third] = bytes;
  const hasBigEndianBom = first === 0xfe && second === 0xff;
  const hasUtf16Bom = hasBigEndianBom || (first === 0xff && second === 0xfe);
  if (hasUtf16Bom || looksLikeUtf16(bytes)) {
    const evenLength = bytes.length - (bytes.length % 2);
    const body = Buffer.from(bytes.subarray(hasUtf16Bom ? 2 : 0, evenLength));
    const encoding = hasBigEndianBom || first === 0 ? 'utf16be' : 'utf16le';
    if (encoding === 'utf16be') body.swap16();
    return { text: body.toString('utf16le'), encoding, bom: hasUtf16Bom };
  }
  const bom = first === 0xef && second === 0xbb && third === 0xbf;
  const body = bom ? bytes.subarray(3) : bytes;
  const text = body.toString('utf8');
  if (text.includes('\ufffd')) return { text: body.toString('latin1'), encoding: 'latin1', bom };
  return { text, encoding: 'utf8', bom };
}
