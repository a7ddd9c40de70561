// QGIS saves an `.aux.xml` or a VRT again, in GDAL's own words, as soon as it has worked out statistics for it. That is
// no edit by the user, so such files are compared by what they mean.

import type { XmlElement } from '@rgrove/parse-xml';
import { attempt, orNothing } from '../common/errors.ts';
import { compareText } from '../common/text.ts';
import { decodeText } from '../common/text-encoding.ts';
import { parseCrs, sameCrs } from './crs/crs.ts';
import { elementsIn, parseRoot } from './xml.ts';

/** What GDAL works out from the images, and keeps to save time. */
const DERIVED_ELEMENTS = ['Histograms', 'SourceProperties'];
const DERIVED_DOMAINS = ['IMAGE_STRUCTURE', 'DERIVED_SUBDATASETS'];
const DERIVED_ATTRIBUTES = ['dataAxisToSRSAxisMapping', 'blockXSize', 'blockYSize', 'le_hex_equiv', 'band'];
/** Elements that say nothing when they are empty. */
const CONTAINERS = ['Metadata', 'PAMRasterBand'];
/** Numbers whose notation GDAL changes. It writes 15 digits of some. */
const NUMBERS = ['GeoTransform', 'NoDataValue', 'NODATA'];
const DIGITS = 14;

export function isStatistics({ name, attributes }: XmlElement): boolean {
  return name === 'Histograms' || (name === 'MDI' && attributes.key?.startsWith('STATISTICS_') === true);
}

function isDerived(element: XmlElement): boolean {
  const { name, attributes } = element;
  return isStatistics(element) || DERIVED_ELEMENTS.includes(name) || DERIVED_DOMAINS.includes(attributes.domain ?? '');
}

function plainNumbers(text: string): string {
  return text.replace(/[^,]+/g, (part) => Number(part).toPrecision(DIGITS));
}

/** An element as one string, leaving out the CRS, whatever is derived, and the order of unlike elements. */
function meaningOf(element: XmlElement): string {
  const { name, attributes } = element;
  if (name === 'SRS' || isDerived(element)) return '';
  const inner = elementsIn(element);
  const parts = inner
    .toSorted((a, b) => compareText(a.name, b.name))
    .map(meaningOf)
    .join('');
  if (parts === '' && CONTAINERS.includes(name)) return '';
  const text = inner.length > 0 ? '' : element.text.trim();
  const kept = Object.entries(attributes)
    .filter(([key]) => name === 'PAMRasterBand' || !DERIVED_ATTRIBUTES.includes(key))
    .map(([key, value]) => `${key}=${name.endsWith('Rect') ? plainNumbers(value) : value}`);
  return `<${name} ${kept.sort()}>${NUMBERS.includes(name) ? plainNumbers(text) : text}${parts}</>`;
}

function read(content: string | Buffer): { meaning: string; crs: string } | undefined {
  const text = typeof content === 'string' ? content : decodeText(content).text;
  const root = orNothing(attempt(() => parseRoot('', text)));
  return root && { meaning: meaningOf(root), crs: elementsIn(root).find(({ name }) => name === 'SRS')?.text ?? '' };
}

/** Is `now` just what GDAL would make of `written` by saving it again? */
export function isResaved(written: string | Buffer, now: Buffer): boolean {
  const [a, b] = [read(written), read(now)];
  if (!a || a.meaning !== b?.meaning) return false;
  const [first, second] = [parseCrs(a.crs), parseCrs(b.crs)];
  return first && second ? sameCrs(first, second) : a.crs === b.crs;
}

/** Does it hold nothing that GDAL could not work out again? */
export function isOnlyDerived(content: Buffer): boolean {
  return isResaved('<PAMDataset></PAMDataset>', content);
}
