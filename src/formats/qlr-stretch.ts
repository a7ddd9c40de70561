// Tells QGIS how to draw a layer of more than 8 bits. By default it draws each value's lowest byte, which is noise.

import { colourBands, type ImageHeader, WHITE } from './headers/image-header.ts';
import type { TransparencyInfo } from './transparency-info.ts';
import { bandsOf, leadOf, transparencyMethodOf, type VrtSource } from './vrt-write.ts';

/** How QGIS maps a layer's values to the range from black to white. */
export interface Stretch {
  /** The number of colour bands: 1 for grey or 3 for RGB. */
  readonly colours: number;
  /** The value that is drawn white. 0 is black. */
  readonly white: number;
  /** The alpha band's number, counted from 1. QGIS gives a mask the number after the last band. */
  readonly alphaBand?: number;
}

function stretchForHeader(header: ImageHeader, alphaBand: number | undefined): Stretch | undefined {
  const white = WHITE[header.dataType];
  if (white === undefined || header.dataType === 'Byte' || header.palette) return undefined;
  return { colours: colourBands(header), white, alphaBand };
}

/** The stretch for a single picture, or undefined if it is 8-bit, has a palette or has no known white value. */
export function stretchOfPicture(header: ImageHeader, { masked, noData }: TransparencyInfo): Stretch | undefined {
  if (header.alpha) return stretchForHeader(header, (header.tiff?.alphaBand ?? header.bands - 1) + 1);
  // GDAL gives a PNG's colour key as no-data values.
  const isColourKey = header.format === 'png' && header.masked;
  return stretchForHeader(header, masked && !isColourKey && noData === undefined ? header.bands + 1 : undefined);
}

/** The stretch for a VRT. Floating-point downloads may have any range, so they get none. */
export function stretchOfVrt(
  sources: readonly [VrtSource, ...VrtSource[]],
  isDownloadedTiles: boolean,
): Stretch | undefined {
  const { header } = leadOf(sources);
  if (isDownloadedTiles && header.dataType !== 'UInt16') return undefined;
  return stretchForHeader(header, transparencyMethodOf(sources) === 'no-data' ? undefined : bandsOf(header) + 1);
}

/** The `<pipe>` XML that applies a stretch to a layer in a QGIS layer file. */
export function rendererElement({ colours, white, alphaBand = -1 }: Stretch): string {
  const [renderer, enhancements] =
    colours === 1
      ? ['type="singlebandgray" grayBand="1" gradient="BlackToWhite"', ['contrast']]
      : [
          'type="multibandcolor" redBand="1" greenBand="2" blueBand="3"',
          ['redContrast', 'greenContrast', 'blueContrast'],
        ];
  const range = `<minValue>0</minValue><maxValue>${white}</maxValue><algorithm>StretchToMinimumMaximum</algorithm>`;
  return [
    '<pipe>',
    `  <rasterrenderer ${renderer} alphaBand="${alphaBand}" opacity="1">`,
    ...enhancements.map((name) => `    <${name}Enhancement>${range}</${name}Enhancement>`),
    '  </rasterrenderer>',
    '</pipe>',
  ]
    .map((line) => `\n      ${line}`)
    .join('');
}
