// A VRT or layer file of ours carries a digest of what we wrote. It tells two things apart that both make the file differ
// from a new one: that somebody has changed it, and that the map has changed since.

import { createHash } from 'node:crypto';
import { unescape as unescapeUri } from 'node:querystring';
import { readMeaning, SEAL_DOMAIN, sameCrsText } from './resaved.ts';

export interface Seal {
  /** The file no longer says what was written. */
  readonly isBroken: boolean;
  /** Whether it was written to say just what this unsealed text does. */
  isOf(text: string): boolean;
}

/** GDAL keeps metadata when it saves a VRT again, but drops comments. */
const VRT_SEAL = new RegExp(` *<Metadata domain="${SEAL_DOMAIN}">.*?</Metadata>\\r?\\n?`, 's');
const QLR_SEAL = /<!-- seal ([0-9a-f]+) -->\r?\n?/;

function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}

export function withoutSeal(text: string): string {
  return text.replace(VRT_SEAL, '').replace(QLR_SEAL, '');
}

/** The CRS goes in whole, since GDAL rewords it. A VRT that is too long to parse gets no seal. */
export function sealedVrt(text: string): string {
  const written = readMeaning(text);
  if (!written) return text;
  const items = `<MDI key="SEAL">${digest(written.meaning)}</MDI><MDI key="CRS">${encodeURIComponent(written.crs)}</MDI>`;
  return text.replace('  <VRTRasterBand', (band) => `  <Metadata domain="${SEAL_DOMAIN}">${items}</Metadata>\n${band}`);
}

export function sealOfVrt(text: string): Seal | undefined {
  const items = VRT_SEAL.exec(text)?.[0] ?? '';
  const item = (key: string): string | undefined => new RegExp(`"${key}">([^<]*)`).exec(items)?.[1];
  const [sealed, crs] = [item('SEAL'), unescapeUri(item('CRS') ?? '')];
  if (sealed === undefined) return undefined;
  const isOf = (other: string): boolean => {
    const read = readMeaning(other);
    return read !== undefined && digest(read.meaning) === sealed && sameCrsText(read.crs, crs);
  };
  return { isBroken: !isOf(text), isOf };
}

/** An editor may change the line endings, and the blank space at the end. */
function digestOfQlr(text: string): string {
  return digest(withoutSeal(text).replaceAll('\r\n', '\n').trim());
}

export function sealedQlr(text: string): string {
  return `${text}<!-- seal ${digestOfQlr(text)} -->\n`;
}

export function sealOfQlr(text: string): Seal | undefined {
  const sealed = QLR_SEAL.exec(text)?.[1];
  if (sealed === undefined) return undefined;
  const isOf = (other: string): boolean => digestOfQlr(other) === sealed;
  return { isBroken: !isOf(text), isOf };
}
