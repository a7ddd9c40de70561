// When QGIS has computed statistics for a layer, GDAL saves the layer's `.aux.xml` or VRT again in its own wording.
// That is not an edit by the user, so these files are compared by meaning and not byte for byte.

import type { XmlElement } from '@rgrove/parse-xml';
import { compareText } from '../common/text.ts';
import { decodeText } from '../common/text-encoding.ts';
import { parseCrs, sameCrs } from './crs/crs.ts';
import { elementsIn, tryParseRoot } from './xml.ts';
import { rangesBetween, removeBetween } from './xml-text.ts';

/** The metadata domain that holds the seal of a VRT. */
export const SEAL_DOMAIN = 'segments-tui';
/** "Derived" content is what can be worked out again from the images or from the rest of the file. */
const DERIVED_ELEMENTS = ['Histograms', 'SourceProperties'];
const DERIVED_DOMAINS = ['IMAGE_STRUCTURE', 'DERIVED_SUBDATASETS', SEAL_DOMAIN];
const DERIVED_ATTRIBUTES = ['dataAxisToSRSAxisMapping', 'blockXSize', 'blockYSize', 'le_hex_equiv', 'band'];
/** These elements have no meaning when they are empty. */
const CONTAINER_ELEMENTS = ['Metadata', 'PAMRasterBand'];
/** GDAL changes the notation of the numbers in these elements. */
const NUMERIC_ELEMENTS = ['GeoTransform', 'NoDataValue', 'NODATA'];
/** Numbers are compared to this many significant digits, because GDAL writes only 15 of some. */
const SIGNIFICANT_DIGITS = 14;
/** GDAL rounds the edge of a source that is this near to a whole pixel. */
const NEARLY_WHOLE_PIXEL = 1e-3;
/** GDAL's files are nested a few levels deep. Thousands of levels would overflow the stack. */
const MAX_DEPTH = 100;

export function isStatistics({ name, attributes }: XmlElement): boolean {
  return name === 'Histograms' || (name === 'MDI' && attributes.key?.startsWith('STATISTICS_') === true);
}

function isDerived(element: XmlElement): boolean {
  const { name, attributes } = element;
  return isStatistics(element) || DERIVED_ELEMENTS.includes(name) || DERIVED_DOMAINS.includes(attributes.domain ?? '');
}

/** Rewrites a comma-separated list of numbers in one fixed notation. */
function normaliseNumbers(text: string): string {
  return text.replace(/[^,]+/g, (part) => Number(part).toPrecision(SIGNIFICANT_DIGITS));
}

/** Rewrites an offset or a size in pixels in one fixed notation, rounded as GDAL would round it. */
function normalisePixels(text: string): string {
  const whole = Math.round(Number(text));
  return normaliseNumbers(Math.abs(Number(text) - whole) < NEARLY_WHOLE_PIXEL ? String(whole) : text);
}

/** An element as a canonical string: without the CRS or derived content, and with its children sorted by name. */
function meaningOf(element: XmlElement): string {
  const { name, attributes } = element;
  if (name === 'SRS' || isDerived(element)) return '';
  const childElements = elementsIn(element);
  const meaningOfChildren = childElements
    .toSorted((a, b) => compareText(a.name, b.name))
    .map(meaningOf)
    .join('');
  if (meaningOfChildren === '' && CONTAINER_ELEMENTS.includes(name)) return '';
  const text = childElements.length > 0 ? '' : element.text.trim();
  if (name === 'ColorInterp' && text === 'Undefined') return '';
  // A VRT's bands are numbered by their order, but an `.aux.xml` may list any of them, so there the number matters.
  const keptAttributes = Object.entries(attributes)
    .filter(([key]) => name === 'PAMRasterBand' || !DERIVED_ATTRIBUTES.includes(key))
    .map(([key, value]) => `${key}=${name.endsWith('Rect') ? normalisePixels(value) : value}`);
  const content = NUMERIC_ELEMENTS.includes(name) ? normaliseNumbers(text) : text;
  return `<${name} ${keptAttributes.sort()}>${content}${meaningOfChildren}</>`;
}

function isDeeperThan(levels: number, element: XmlElement): boolean {
  return levels === 0 || elementsIn(element).some((child) => isDeeperThan(levels - 1, child));
}

/**
 * A file's canonical form and the text of its CRS, or undefined if it cannot be parsed. Seals hold a digest of
 * `meaning`, so its form must stay the same from release to release.
 */
export function readMeaning(content: string | Buffer): { meaning: string; crs: string } | undefined {
  const root = tryParseRoot(asText(content));
  if (!root || isDeeperThan(MAX_DEPTH, root)) return undefined;
  return { meaning: meaningOf(root), crs: elementsIn(root).find(({ name }) => name === 'SRS')?.text ?? '' };
}

function asText(content: string | Buffer): string {
  return typeof content === 'string' ? content : decodeText(content).text;
}

/** Whether two texts define the same CRS. Texts that are not readable as a CRS must be identical. */
export function sameCrsText(a: string, b: string): boolean {
  const first = parseCrs(a);
  const second = parseCrs(b);
  return first && second ? sameCrs(first, second) : a === b;
}

/** Whether two files are identical but for the wording of their CRS. It works on files that are too long to parse. */
function differOnlyInCrsWording(a: string, b: string): boolean {
  const crsOf = (text: string): string | undefined => {
    const [range] = rangesBetween(text, '<SRS', '</SRS>');
    return range && readMeaning(`<root>${text.slice(range.start, range.end)}</root>`)?.crs;
  };
  const crsOfA = crsOf(a);
  const crsOfB = crsOf(b);
  if (crsOfA === undefined || crsOfB === undefined || !sameCrsText(crsOfA, crsOfB)) return false;
  return removeBetween(a, '<SRS', '</SRS>') === removeBetween(b, '<SRS', '</SRS>');
}

/** Whether `current` is just what GDAL might make of `written` by saving it again. */
export function isResaved(written: string | Buffer, current: Buffer): boolean {
  const before = readMeaning(written);
  if (!before) return differOnlyInCrsWording(asText(written), asText(current));
  const after = readMeaning(current);
  return before.meaning === after?.meaning && sameCrsText(before.crs, after.crs);
}

/** Whether an `.aux.xml` holds nothing that GDAL could not work out again. */
export function isOnlyDerived(content: Buffer): boolean {
  return isResaved('<PAMDataset></PAMDataset>', content);
}
