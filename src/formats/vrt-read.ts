// Reads enough of a VRT to tell whether it still matches its source images. It searches the text, because the VRT of a
// large layer is too long to parse as a whole.
import { remember } from '../common/collections.ts';
import { type Affine, fromGeoTransform, type Size } from '../geo/affine.ts';
import { placeWindow, type Window } from '../geo/window.ts';
import { type Crs, parseCrs } from './crs/crs.ts';
import { withoutSeal } from './seal.ts';
import { tryParseRoot } from './xml.ts';
import { rangesBetween, removeBetween } from './xml-text.ts';

/** A source image, as a VRT describes it. */
export interface ListedSource {
  readonly size: Size;
  /** Where the VRT draws the image. */
  readonly affine: Affine;
  readonly expandsPalette: boolean;
}

/** Which parts of a source image a VRT reads. */
interface SourceUse {
  highestBand: number;
  readsTransparency: boolean;
}

export interface VrtContents {
  readonly crs?: Crs;
  /** Keyed by the source's file name. */
  readonly sources: ReadonlyMap<string, ListedSource>;
  /** Keyed by the source's file name. */
  readonly uses: ReadonlyMap<string, SourceUse>;
  /** The number of bands, not counting alpha and the mask. */
  readonly bands: number;
  readonly dataType?: string;
  readonly hasNoData: boolean;
  /** False if the file is empty or cut short. */
  readonly isComplete: boolean;
  /** True if the VRT has sources, and only such elements and metadata as we write or GDAL adds. */
  readonly isPlainMosaic: boolean;
}

const MOSAIC_ELEMENTS = new Set(
  'VRTDataset SRS GeoTransform VRTRasterBand ColorInterp NoDataValue MaskBand SimpleSource ComplexSource SourceFilename SourceBand SourceProperties SrcRect DstRect ScaleOffset ScaleRatio ColorTableComponent NODATA UseMaskBand Metadata MDI Histograms HistItem HistMin HistMax BucketCount IncludeOutOfRange Approximate HistCounts'.split(
    ' ',
  ),
);
/** Matches a metadata item that GDAL would not add by itself. */
const ADDED_METADATA = /<MDI key="(?!STATISTICS_|COMPRESSION|INTERLEAVE|NBITS)/;

/** The text of the first element with this name, or '' if there is none. */
function elementText(xml: string, name: string): string {
  const element = new RegExp(`<${name}\\b[^<>]*>[^<]*</${name}>`).exec(xml)?.[0];
  if (!element) return '';
  return tryParseRoot(element)?.text ?? '';
}

function rectangleOf(sourceXml: string, name: 'SrcRect' | 'DstRect'): Window {
  const element = new RegExp(`<${name}\\b[^<>]*>`).exec(sourceXml)?.[0] ?? '';
  const attribute = (key: string): number => Number(new RegExp(`${key}="([^"]*)"`).exec(element)?.[1]);
  return { x: attribute('xOff'), y: attribute('yOff'), width: attribute('xSize'), height: attribute('ySize') };
}

/** One piece of XML for each band. */
function splitBands(xml: string): string[] {
  return xml.split('<VRTRasterBand').slice(1);
}

/** One piece of XML for each source of a band. */
function splitSources(bandXml: string): string[] {
  return bandXml.split(/<(?:Simple|Complex)Source\b/).slice(1);
}

function isAlphaBand(bandXml: string): boolean {
  return bandXml.includes('<ColorInterp>Alpha');
}

function sourceName(sourceXml: string): string {
  return elementText(sourceXml, 'SourceFilename').replace(/^\.\//, '');
}

function listedSources(bandXml: string, mosaic: Affine): Map<string, ListedSource> {
  const sources = new Map<string, ListedSource>();
  for (const xml of splitSources(bandXml)) {
    const size = rectangleOf(xml, 'SrcRect');
    const affine = placeWindow(mosaic, rectangleOf(xml, 'DstRect'), size, 'exact');
    sources.set(sourceName(xml), { size, affine, expandsPalette: xml.includes('<ColorTableComponent>') });
  }
  return sources;
}

function sourceUses(text: string): Map<string, SourceUse> {
  const uses = new Map<string, SourceUse>();
  for (const band of splitBands(text)) {
    const isAlpha = isAlphaBand(band);
    for (const xml of splitSources(band)) {
      const use = remember(uses, sourceName(xml), () => ({ highestBand: 0, readsTransparency: false }));
      const [, mask, bandNumber] = /<SourceBand>(mask,)?(\d+)/.exec(xml) ?? [];
      use.highestBand = Math.max(use.highestBand, Number(bandNumber));
      // An opaque source fills the alpha band with a constant, which it gets from a scale ratio of 0.
      if (mask || (isAlpha && !xml.includes('<ScaleRatio>0<'))) use.readsTransparency = true;
    }
  }
  return uses;
}

function hasOnlyMosaicElements(text: string): boolean {
  for (const [, name = ''] of text.matchAll(/<([^/\s>]+)/g)) if (!MOSAIC_ELEMENTS.has(name)) return false;
  return !ADDED_METADATA.test(text);
}

const STATISTICS_ITEM = ['<MDI key="STATISTICS_', '</MDI>'] as const;
const HISTOGRAMS = ['<Histograms>', '</Histograms>'] as const;
/** The lookbehind lets a match start only at the beginning of a run of white space, which keeps the search linear. */
const EMPTY_METADATA = /(?<!\s)\s*<Metadata>\s*<\/Metadata>/g;

/** A VRT's text without the statistics and histograms that GDAL has added. The rest is unchanged. */
export function withoutStatistics(text: string): string {
  const withoutItems = removeBetween(text, ...STATISTICS_ITEM);
  return removeBetween(withoutItems, ...HISTOGRAMS).replace(EMPTY_METADATA, '');
}

export function hasStatistics(text: string): boolean {
  return rangesBetween(text, ...STATISTICS_ITEM).length > 0 || rangesBetween(text, ...HISTOGRAMS).length > 0;
}

export function readVrt(sealedText: string): VrtContents {
  const text = withoutSeal(sealedText);
  const mosaic = fromGeoTransform(elementText(text, 'GeoTransform').split(',', 6).map(Number));
  const [throughFirstBand = ''] = text.split('</VRTRasterBand>', 1);
  const [beforeMask = ''] = text.split('<MaskBand', 1);
  const sources = listedSources(throughFirstBand, mosaic);
  return {
    crs: parseCrs(elementText(text, 'SRS')),
    sources,
    uses: sourceUses(text),
    bands: splitBands(beforeMask).filter((band) => !isAlphaBand(band)).length,
    dataType: /dataType="(\w+)"/.exec(throughFirstBand)?.[1],
    hasNoData: text.includes('<NoDataValue'),
    isComplete: text.includes('</VRTDataset>'),
    isPlainMosaic: sources.size > 0 && hasOnlyMosaicElements(text),
  };
}
