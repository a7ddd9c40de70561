// Enough of a VRT to tell whether it still shows its segments. One for a large layer is too long to parse whole.
import { remember } from '../common/collections.ts';
import { attempt, orNothing } from '../common/errors.ts';
import { type Affine, fromGeoTransform, type Size } from '../geo/affine.ts';
import { placeWindow, type Window } from '../geo/window.ts';
import { type Crs, parseCrs } from './crs/crs.ts';
import { withoutSeal } from './seal.ts';
import { parseRoot } from './xml.ts';

export interface VrtContents {
  readonly crs?: Crs;
  /** By the name of each source: its size as the VRT has it, and where the VRT draws it. */
  readonly sources: ReadonlyMap<string, { readonly size: Size; readonly affine: Affine; readonly byPalette: boolean }>;
  /** Its bands, without alpha and mask. */
  readonly bands: number;
  readonly dataType?: string;
  /** By the name of each source: the highest of its bands that is read, and whether its clear parts are heeded. */
  readonly uses: ReadonlyMap<string, { band: number; clear: boolean }>;
  readonly hasNoData: boolean;
  /** It is not empty or cut short. */
  readonly isWhole: boolean;
  /** It has nothing that we would not write, or GDAL add. */
  readonly isPlain: boolean;
}

const PLAIN_ELEMENTS = new Set(
  'VRTDataset SRS GeoTransform VRTRasterBand ColorInterp NoDataValue MaskBand SimpleSource ComplexSource SourceFilename SourceBand SourceProperties SrcRect DstRect ScaleOffset ScaleRatio ColorTableComponent NODATA UseMaskBand Metadata MDI Histograms HistItem HistMin HistMax BucketCount IncludeOutOfRange Approximate HistCounts'.split(
    ' ',
  ),
);

function textOf(xml: string, name: string): string {
  const element = new RegExp(`<${name}\\b[^<>]*>[^<]*</${name}>`).exec(xml)?.[0];
  return (element && orNothing(attempt(() => parseRoot('', element)))?.text) ?? '';
}

function rectangleOf(xml: string, name: string): Window {
  const element = new RegExp(`<${name}\\b[^<>]*>`).exec(xml)?.[0] ?? '';
  const [x = 0, y = 0, width = 0, height = 0] = ['xOff', 'yOff', 'xSize', 'ySize'].map((key) =>
    Number(new RegExp(`${key}="([^"]*)"`).exec(element)?.[1]),
  );
  return { x, y, width, height };
}

function sourcesIn(xml: string): string[] {
  return xml.split(/<(?:Simple|Complex)Source\b/).slice(1);
}

function sourceName(xml: string): string {
  return textOf(xml, 'SourceFilename').replace(/^\.\//, '');
}

function usesIn(text: string): VrtContents['uses'] {
  const uses = new Map<string, { band: number; clear: boolean }>();
  for (const band of text.split('<VRTRasterBand').slice(1)) {
    const isAlpha = band.includes('<ColorInterp>Alpha');
    for (const xml of sourcesIn(band)) {
      const use = remember(uses, sourceName(xml), () => ({ band: 0, clear: false }));
      const [, mask, number] = /<SourceBand>(mask,)?(\d+)/.exec(xml) ?? [];
      use.band = Math.max(use.band, Number(number));
      use.clear ||= Boolean(mask) || (isAlpha && !/<ScaleRatio>0</.test(xml));
    }
  }
  return uses;
}

const STATISTICS = /\s*<MDI key="STATISTICS_\w+">[^<]*<\/MDI>|\s*<Histograms>.*?<\/Histograms>/gs;

/** All else keeps its bytes. */
export function withoutStatistics(text: string): string {
  return text.replace(STATISTICS, '').replace(/\s*<Metadata>\s*<\/Metadata>/g, '');
}

export function hasStatistics(text: string): boolean {
  return text.search(STATISTICS) >= 0;
}

export function readVrt(sealed: string): VrtContents {
  const text = withoutSeal(sealed);
  const mosaic = fromGeoTransform(textOf(text, 'GeoTransform').split(',').map(Number));
  const [firstBand = ''] = text.split('</VRTRasterBand>', 1);
  const sources = sourcesIn(firstBand).map((xml) => {
    const size = rectangleOf(xml, 'SrcRect');
    return [
      sourceName(xml),
      {
        size,
        affine: placeWindow(mosaic, rectangleOf(xml, 'DstRect'), size, 'exact'),
        byPalette: xml.includes('<ColorTableComponent>'),
      },
    ] as const;
  });
  let isPlain = sources.length > 0 && !/<MDI key="(?!STATISTICS_|COMPRESSION|INTERLEAVE|NBITS)/.test(text);
  for (const [, name = ''] of text.matchAll(/<([^/\s>]+)/g)) isPlain &&= PLAIN_ELEMENTS.has(name);
  const bands = (text.split('<MaskBand', 1)[0] ?? '').split('<VRTRasterBand').slice(1);
  return {
    crs: parseCrs(textOf(text, 'SRS')),
    sources: new Map(sources),
    bands: bands.filter((band) => !band.includes('<ColorInterp>Alpha')).length,
    dataType: /dataType="(\w+)"/.exec(firstBand)?.[1],
    uses: usesIn(text),
    hasNoData: text.includes('<NoDataValue'),
    isWhole: /<\/VRTDataset>/.test(text),
    isPlain,
  };
}
