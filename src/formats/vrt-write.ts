import { escapeXml } from '../common/text.ts';
import { type Affine, inPixels, minus, type Size } from '../geo/affine.ts';
import { shortest } from '../geo/decimal.ts';
import { noDataElement, srsElement, transformElement } from './aux-write.ts';
import type { Crs } from './crs.ts';
import type { ImageHeader } from './headers/image-header.ts';

export interface VrtSource {
  readonly image: string;
  readonly header: ImageHeader;
  readonly affine: Affine;
  readonly crs?: Crs;
  readonly noData?: string;
}

/** A palette is expanded, since each piece may have its own. */
export function bandsOf({ bands, palette, alpha }: ImageHeader): number {
  return palette ? (alpha ? 4 : 3) : bands;
}

/** The grid that holds every piece, at the finest pixel size among them. Pieces are not rotated, and face the same way. */
export function mosaicOf(pieces: readonly [VrtSource, ...VrtSource[]]): { affine: Affine; size: Size } {
  const axis = (step: 'across' | 'down', key: 'x' | 'y', side: keyof Size): [number, number, number] => {
    const sign = Math.sign(pieces[0].affine[step][key]);
    let [pixel, start, end] = [Infinity, Infinity, -Infinity];
    for (const { affine, header } of pieces) {
      pixel = Math.min(pixel, sign * affine[step][key]);
      start = Math.min(start, sign * affine.corner[key]);
      end = Math.max(end, sign * (affine.corner[key] + header[side] * affine[step][key]));
    }
    const pixels = Math.ceil((end - start) / pixel - 1e-3);
    const tidy = (value: number, tolerance: number): number => Number(shortest(sign * value, tolerance * pixel));
    return [tidy(start, 1e-6), tidy(pixel, 1e-6 / pixels), pixels];
  };
  const [x, a, width] = axis('across', 'x', 'width');
  const [y, e, height] = axis('down', 'y', 'height');
  return { affine: { corner: { x, y }, across: { x: a, y: 0 }, down: { x: 0, y: e } }, size: { width, height } };
}

function source(mosaic: Affine, piece: VrtSource, band: number | 'mask'): string {
  const { image, header, affine, noData } = piece;
  const { width, height, dataType, palette } = header;
  const at = inPixels(mosaic, minus(affine.corner, mosaic.corner));
  const [xOff, yOff, xSize, ySize] = [
    at.x,
    at.y,
    (width * affine.across.x) / mosaic.across.x,
    (height * affine.down.y) / mosaic.down.y,
  ].map((value) => shortest(value, 1e-4));
  const extras = [
    band === 'mask' && '<ScaleOffset>255</ScaleOffset><ScaleRatio>0</ScaleRatio>',
    band !== 'mask' && palette && `<ColorTableComponent>${band}</ColorTableComponent>`,
    band !== 'mask' && noData !== undefined && `<NODATA>${escapeXml(noData)}</NODATA>`,
  ].filter(Boolean);
  const tag = extras.length > 0 ? 'ComplexSource' : 'SimpleSource';
  // GDAL trims a leading space from a name, and takes `\a` or `C:\a` for a whole path.
  const name = escapeXml(image.replace(/^[\s\\]|^.:/, './$&')).replace(/\p{Cc}/gu, (c) => `&#${c.charCodeAt(0)};`);
  return [
    `    <${tag}>`,
    `<SourceFilename relativeToVRT="1">${name}</SourceFilename>`,
    `<SourceBand>${band === 'mask' || palette ? 1 : band}</SourceBand>`,
    `<SourceProperties RasterXSize="${width}" RasterYSize="${height}" DataType="${dataType}"/>`,
    `<SrcRect xOff="0" yOff="0" xSize="${width}" ySize="${height}"/>`,
    `<DstRect xOff="${xOff}" yOff="${yOff}" xSize="${xSize}" ySize="${ySize}"/>`,
    ...extras,
  ]
    .join('\n      ')
    .concat(`\n    </${tag}>\n`);
}

export function vrtText(pieces: readonly [VrtSource, ...VrtSource[]]): string {
  const { affine, size } = mosaicOf(pieces);
  const { header, noData } = pieces[0];
  const crs = pieces.find((piece) => piece.crs)?.crs;
  const bands = bandsOf(header);
  const colours = bands - (header.alpha ? 1 : 0) >= 3 ? ['Red', 'Green', 'Blue'] : ['Gray'];
  const sources = (band: number | 'mask'): string => pieces.map((piece) => source(affine, piece, band)).join('');
  const parts = [`<VRTDataset rasterXSize="${size.width}" rasterYSize="${size.height}">\n`];
  if (crs) parts.push(`  ${srsElement(crs)}\n`);
  parts.push(`  ${transformElement(affine)}\n`);
  for (let band = 1; band <= bands; band++) {
    const colour = header.alpha && band === bands ? 'Alpha' : (colours[band - 1] ?? 'Undefined');
    parts.push(
      `  <VRTRasterBand dataType="${header.dataType}" band="${band}">\n    <ColorInterp>${colour}</ColorInterp>\n`,
    );
    if (noData !== undefined) parts.push(`    ${noDataElement(noData)}\n`);
    parts.push(sources(band), '  </VRTRasterBand>\n');
  }
  // Without a mask, the ground between the segments would be drawn black.
  if (!header.alpha && noData === undefined) {
    parts.push('  <MaskBand><VRTRasterBand dataType="Byte">\n', sources('mask'), '  </VRTRasterBand></MaskBand>\n');
  }
  return `${parts.join('')}</VRTDataset>\n`;
}
