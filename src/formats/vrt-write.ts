import { escapeXml } from '../common/text.ts';
import { type Affine, inPixels, minus, type Size } from '../geo/affine.ts';
import { shortest } from '../geo/decimal.ts';
import type { Window } from '../geo/window.ts';
import { noDataElement, srsElement, transformElement } from './aux-write.ts';
import type { Crs } from './crs/crs.ts';
import { colourBands, type ImageHeader } from './headers/image-header.ts';
import { PHOTOMETRIC } from './headers/tiff-directory.ts';
import type { TransparencyInfo } from './transparency-info.ts';

export interface VrtSource extends TransparencyInfo {
  readonly image: string;
  readonly header: ImageHeader;
  /** The image's geotransform. */
  readonly affine: Affine;
  readonly crs?: Crs;
}

/** The VRT that a layer should have. */
export interface LayerVrt {
  readonly name: string;
  readonly sources: readonly [VrtSource, ...VrtSource[]];
  /** Every image of the layer, including any that the VRT cannot include. */
  readonly images: readonly string[];
  readonly text: string;
}

/** How a VRT marks transparency: by an alpha band, by a no-data value that all its sources share, or else by a mask. */
export function transparencyMethodOf(sources: readonly VrtSource[]): 'alpha' | 'no-data' | 'mask' {
  if (sources.some(({ header }) => header.alpha)) return 'alpha';
  const shared = sources.every(
    ({ noData, masked, header }) => noData === sources[0]?.noData && !masked && !header.palette && !header.bits,
  );
  return shared && sources[0]?.noData !== undefined ? 'no-data' : 'mask';
}

/**
 * The number of bands, besides alpha, that a VRT takes from an image. A palette is expanded to colours, since each
 * source may have its own. Extra bands are kept only for a colour image with no alpha.
 */
export function bandsOf(header: ImageHeader): number {
  // QGIS would draw a grey image's extra bands as green and blue.
  const colours = colourBands(header);
  return header.palette || header.alpha || header.cmyk || colours === 1 ? colours : header.bands;
}

/**
 * The source that decides the VRT's bands: the first colour image, or the first image if all are grey. A grey image
 * among colour ones is drawn into all three bands.
 */
export function leadOf(sources: readonly [VrtSource, ...VrtSource[]]): VrtSource {
  return sources.find(({ header }) => bandsOf(header) > 1) ?? sources[0];
}

/** The grid that holds every piece, at the finest pixel size among them. Pieces are not rotated, and face the same way. */
export function mosaicOf(pieces: readonly [VrtSource, ...VrtSource[]]): { affine: Affine; size: Size } {
  const gridAlongAxis = (
    scaleTo8Bits: 'across' | 'down',
    key: 'x' | 'y',
    side: keyof Size,
  ): [number, number, number] => {
    const sign = Math.sign(pieces[0].affine[scaleTo8Bits][key]);
    let [pixel, start, end] = [Infinity, Infinity, -Infinity];
    for (const { affine, header } of pieces) {
      pixel = Math.min(pixel, sign * affine[scaleTo8Bits][key]);
      start = Math.min(start, sign * affine.corner[key]);
      end = Math.max(end, sign * (affine.corner[key] + header[side] * affine[scaleTo8Bits][key]));
    }
    const pixels = Math.ceil((end - start) / pixel - 1e-3);
    const roundSigned = (value: number, tolerance: number): number => Number(shortest(sign * value, tolerance * pixel));
    return [roundSigned(start, 1e-6), roundSigned(pixel, 1e-6 / pixels), pixels];
  };
  const [x, a, width] = gridAlongAxis('across', 'x', 'width');
  const [y, e, height] = gridAlongAxis('down', 'y', 'height');
  return { affine: { corner: { x, y }, across: { x: a, y: 0 }, down: { x: 0, y: e } }, size: { width, height } };
}

/** Where a source lies, in the VRT's pixels. */
export function windowInVrt(mosaic: Affine, { header, affine }: VrtSource): Window {
  const at = inPixels(mosaic, minus(affine.corner, mosaic.corner));
  return {
    ...at,
    width: (header.width * affine.across.x) / mosaic.across.x,
    height: (header.height * affine.down.y) / mosaic.down.y,
  };
}

/** The XML that draws one band of a source. `band` is a number, or `mask,1` for the mask that GDAL gives band 1. */
function sourceElement(
  mosaic: Affine,
  source: VrtSource,
  band: number | string,
  extras: readonly (string | false | undefined)[],
): string {
  const { width, height, dataType } = source.header;
  const window = windowInVrt(mosaic, source);
  const [xOff, yOff, xSize, ySize] = [window.x, window.y, window.width, window.height].map((value) =>
    shortest(value, 1e-4),
  );
  const tag = extras.some(Boolean) ? 'ComplexSource' : 'SimpleSource';
  // GDAL trims a leading space from a name, and takes `\a` or `C:\a` for a whole path.
  const name = escapeXml(source.image.replace(/^[\s\\]|^.:/, './$&')).replace(
    /\p{Cc}/gu,
    (c) => `&#${c.charCodeAt(0)};`,
  );
  const lines = [
    `    <${tag}>`,
    `<SourceFilename relativeToVRT="1">${name}</SourceFilename>`,
    `<SourceBand>${band}</SourceBand>`,
    `<SourceProperties RasterXSize="${width}" RasterYSize="${height}" DataType="${dataType}"/>`,
    `<SrcRect xOff="0" yOff="0" xSize="${width}" ySize="${height}"/>`,
    `<DstRect xOff="${xOff}" yOff="${yOff}" xSize="${xSize}" ySize="${ySize}"/>`,
    ...extras.filter(Boolean),
  ];
  return `${lines.join('\n      ')}\n    </${tag}>\n`;
}

function scalingElements(offset: number, ratio: number): string {
  return `<ScaleOffset>${offset}</ScaleOffset><ScaleRatio>${ratio}</ScaleRatio>`;
}

/** The XML that draws a source into one colour band, expanding a palette and scaling values of under 8 bits. */
function colourSource(mosaic: Affine, source: VrtSource, band: number): string {
  const { header, noData, masked } = source;
  const hasColourTable = header.palette && !header.greyPalette;
  const scaleTo8Bits = 255 / (2 ** (header.bits ?? 8) - 1);
  const inverted = header.greyPalette && header.tiff?.photometric === PHOTOMETRIC.minIsWhite;
  return sourceElement(mosaic, source, hasColourTable || bandsOf(header) === 1 ? 1 : band, [
    hasColourTable && `<ColorTableComponent>${band}</ColorTableComponent>`,
    inverted
      ? scalingElements(255, -scaleTo8Bits)
      : !hasColourTable && scaleTo8Bits !== 1 && scalingElements(0, scaleTo8Bits),
    noData !== undefined && `<NODATA>${escapeXml(noData)}</NODATA>`,
    noData === undefined && masked && '<UseMaskBand>true</UseMaskBand>',
  ]);
}

/**
 * The XML that draws a source into the alpha or mask band, with the value `opaque` where the source is visible. Where
 * it is transparent, the value from any overlapping source is kept.
 */
function transparencySource(mosaic: Affine, source: VrtSource, opaque: number): string {
  const { header, noData, masked } = source;
  const fromMask = (band: number): string =>
    sourceElement(mosaic, source, `mask,${band}`, [
      opaque !== 255 && scalingElements(0, opaque / 255),
      '<NODATA>0</NODATA>',
    ]);
  if (header.alpha && !(header.palette && noData !== undefined)) {
    return header.palette
      ? sourceElement(mosaic, source, 1, ['<ColorTableComponent>4</ColorTableComponent>'])
      : sourceElement(mosaic, source, (header.tiff?.alphaBand ?? header.bands - 1) + 1, []);
  }
  if (masked) return fromMask(1);
  // Each band has its own no-data mask, and a pixel shows if any band has data there.
  if (noData !== undefined)
    return Array.from({ length: header.palette ? 1 : colourBands(header) }, (_, i) => fromMask(i + 1)).join('');
  return sourceElement(mosaic, source, 1, [scalingElements(opaque, 0)]);
}

/** The XML of a VRT that joins the sources into one mosaic. */
export function vrtText(sources: readonly [VrtSource, ...VrtSource[]]): string {
  const { affine, size } = mosaicOf(sources);
  const { header, noData = '' } = leadOf(sources);
  const crs = sources.find((source) => source.crs)?.crs;
  const bands = bandsOf(header);
  const transparency = transparencyMethodOf(sources);
  const colours = bands >= 3 ? ['Red', 'Green', 'Blue'] : ['Gray'];
  const bandElement = (band: number, colour: string, content: string): string =>
    `  <VRTRasterBand dataType="${header.dataType}" band="${band}">\n    <ColorInterp>${colour}</ColorInterp>\n${content}  </VRTRasterBand>\n`;
  const transparencySources = (opaque: number): string =>
    sources.map((source) => transparencySource(affine, source, opaque)).join('');

  const parts = [`<VRTDataset rasterXSize="${size.width}" rasterYSize="${size.height}">\n`];
  if (crs) parts.push(`  ${srsElement(crs)}\n`);
  parts.push(`  ${transformElement(affine)}\n`);
  for (let band = 1; band <= bands; band++) {
    const content = sources.map((source) => colourSource(affine, source, band)).join('');
    parts.push(
      bandElement(
        band,
        colours[band - 1] ?? 'Undefined',
        (transparency === 'no-data' ? `    ${noDataElement(noData)}\n` : '') + content,
      ),
    );
  }
  if (transparency === 'alpha')
    parts.push(bandElement(bands + 1, 'Alpha', transparencySources(header.dataType === 'Byte' ? 255 : 65535)));
  // Without a mask, the gaps between the segments would be drawn black.
  if (transparency === 'mask')
    parts.push(
      '  <MaskBand><VRTRasterBand dataType="Byte">\n',
      transparencySources(255),
      '  </VRTRasterBand></MaskBand>\n',
    );
  return `${parts.join('')}</VRTDataset>\n`;
}
