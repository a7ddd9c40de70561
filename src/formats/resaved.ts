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
/** The metadata in which a VRT of ours has its seal. */
export const SEAL_DOMAIN = 'segments-tui';
const DERIVED_DOMAINS = ['IMAGE_STRUCTURE', 'DERIVED_SUBDATASETS', SEAL_DOMAIN];
const DERIVED_ATTRIBUTES = ['dataAxisToSRSAxisMapping', 'blockXSize', 'blockYSize', 'le_hex_equiv', 'band'];
/** Elements that say nothing when they are empty. */
const CONTAINERS = ['Metadata', 'PAMRasterBand'];
/** Numbers whose notation GDAL changes. It writes 15 digits of some. */
const NUMBERS = ['GeoTransform', 'NoDataValue', 'NODATA'];
const DIGITS = 14;
/** GDAL rounds the edge of a source that is this near to a whole pixel. */
const NEARLY_WHOLE = 1e-3;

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

function plainEdge(text: string): string {
  const whole = Math.round(Number(text));
  return plainNumbers(Math.abs(Number(text) - whole) < NEARLY_WHOLE ? String(whole) : text);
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
  if (name === 'ColorInterp' && text === 'Undefined') return '';
  const kept = Object.entries(attributes)
    .filter(([key]) => name === 'PAMRasterBand' || !DERIVED_ATTRIBUTES.includes(key))
    .map(([key, value]) => `${key}=${name.endsWith('Rect') ? plainEdge(value) : value}`);
  return `<${name} ${kept.sort()}>${NUMBERS.includes(name) ? plainNumbers(text) : text}${parts}</>`;
}

/** Seals hold a digest of `meaning`, so the form that it takes must stay the same from release to release. */
export function readMeaning(content: string | Buffer): { meaning: string; crs: string } | undefined {
  const text = typeof content === 'string' ? content : decodeText(content).text;
  const root = orNothing(attempt(() => parseRoot('', text)));
  return root && { meaning: meaningOf(root), crs: elementsIn(root).find(({ name }) => name === 'SRS')?.text ?? '' };
}

export function sameCrsText(a: string, b: string): boolean {
  const [first, second] = [parseCrs(a), parseCrs(b)];
  return first && second ? sameCrs(first, second) : a === b;
}

/** Is `now` just what GDAL would make of `written` by saving it again? */
export function isResaved(written: string | Buffer, now: Buffer): boolean {
  const [a, b] = [readMeaning(written), readMeaning(now)];
  return a !== undefined && a.meaning === b?.meaning && sameCrsText(a.crs, b.crs);
}

/** Does it hold nothing that GDAL could not work out again? */
export function isOnlyDerived(content: Buffer): boolean {
  return isResaved('<PAMDataset></PAMDataset>', content);
}
