// Each VRT and layer file that we write carries a seal: a digest of what was written. When such a file differs from the
// one that we would write now, the seal tells whether somebody edited it, whether the map has changed, or both.

import { createHash } from 'node:crypto';
import { unescape as unescapeUri } from 'node:querystring';
import { readMeaning, SEAL_DOMAIN, sameCrsText } from './resaved.ts';
import { rangesBetween, removeBetween } from './xml-text.ts';

export interface Seal {
  /** True if the file has been edited since it was sealed. */
  readonly isBroken: boolean;
  /** Whether the file, when it was sealed, had the same meaning as `text`. */
  matches(text: string): boolean;
}

/** A VRT's seal is a metadata element, because GDAL drops comments when it saves a VRT again. */
const VRT_SEAL_START = `<Metadata domain="${SEAL_DOMAIN}">`;
const VRT_SEAL_END = '</Metadata>';
const QLR_SEAL = /<!-- seal ([0-9a-f]+) -->\r?\n?/;

function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}

/** The text of a VRT or layer file as it was before it was sealed. */
export function withoutSeal(text: string): string {
  return removeBetween(text, VRT_SEAL_START, VRT_SEAL_END).replace(QLR_SEAL, '');
}

/**
 * Adds a seal to a VRT, unless it is too long to parse. The CRS is stored in full beside the digest: GDAL rewords it,
 * so it has to be compared by meaning.
 */
export function sealedVrt(text: string): string {
  const written = readMeaning(text);
  if (!written) return text;
  const items = `<MDI key="SEAL">${digest(written.meaning)}</MDI><MDI key="CRS">${encodeURIComponent(written.crs)}</MDI>`;
  return text.replace('  <VRTRasterBand', (band) => `  ${VRT_SEAL_START}${items}${VRT_SEAL_END}\n${band}`);
}

/** The seal in a VRT's text, or undefined if it has none. */
export function sealOfVrt(text: string): Seal | undefined {
  const [range] = rangesBetween(text, VRT_SEAL_START, VRT_SEAL_END);
  const items = range ? text.slice(range.start, range.end) : '';
  const item = (key: string): string | undefined => new RegExp(`"${key}">([^<]*)`).exec(items)?.[1];
  const sealedDigest = item('SEAL');
  if (sealedDigest === undefined) return undefined;
  const sealedCrs = unescapeUri(item('CRS') ?? '');
  const matches = (other: string): boolean => {
    const read = readMeaning(other);
    return read !== undefined && digest(read.meaning) === sealedDigest && sameCrsText(read.crs, sealedCrs);
  };
  return { isBroken: !matches(text), matches };
}

/** The digest ignores line endings and the white space at either end, which a text editor may change on saving. */
function digestOfQlr(text: string): string {
  return digest(withoutSeal(text).replaceAll('\r\n', '\n').trim());
}

export function sealedQlr(text: string): string {
  return `${text}<!-- seal ${digestOfQlr(text)} -->\n`;
}

/** The seal in a layer file's text, or undefined if it has none. */
export function sealOfQlr(text: string): Seal | undefined {
  const sealedDigest = QLR_SEAL.exec(text)?.[1];
  if (sealedDigest === undefined) return undefined;
  const matches = (other: string): boolean => digestOfQlr(other) === sealedDigest;
  return { isBroken: !matches(text), matches };
}
