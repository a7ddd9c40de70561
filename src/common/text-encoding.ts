export type Encoding = 'utf8' | 'utf16le' | 'utf16be' | 'latin1';

export interface DecodedText {
  /** Without any byte-order mark. */
  readonly text: string;
  readonly encoding: Encoding;
  readonly bom: boolean;
}

/** Text as editors save it. What is neither UTF-8 nor UTF-16 is read byte for byte, so it can be written back as it was. */
export function decodeText(bytes: Buffer): DecodedText {
  const [first, second] = bytes;
  const little = first === 0xff && second === 0xfe;
  const big = first === 0xfe && second === 0xff;
  if (little || big || (bytes.length > 3 && (first === 0) !== (second === 0) && (bytes[2] === 0) === (first === 0))) {
    const body = Buffer.from(bytes.subarray(little || big ? 2 : 0, bytes.length & ~1));
    const encoding = big || first === 0 ? 'utf16be' : 'utf16le';
    return { text: (encoding === 'utf16be' ? body.swap16() : body).toString('utf16le'), encoding, bom: little || big };
  }
  const bom = first === 0xef && second === 0xbb && bytes[2] === 0xbf;
  const body = bom ? bytes.subarray(3) : bytes;
  const text = body.toString('utf8');
  if (text.includes('\ufffd')) return { text: body.toString('latin1'), encoding: 'latin1', bom };
  return { text, encoding: 'utf8', bom };
}
