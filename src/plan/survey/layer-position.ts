// Where a picture lies, going only by the segments that have its name.

import type { VrtSource } from '../../formats/vrt-write.ts';
import { mosaicOf } from '../../formats/vrt-write.ts';
import type { Affine, Size } from '../../geo/affine.ts';
import { equalLayout, positionsIn, windowAt } from '../../geo/layout.ts';
import { pixelsAround } from '../../geo/pixels-around.ts';
import { plainScaleOf } from '../../geo/scale.ts';
import { placeWindow, wholeOf } from '../../geo/window.ts';
import { type AlphaMap, showsIn } from '../../raster/alpha/alpha-map.ts';
import { LEAST_ALPHA_IN_MASK } from '../../raster/alpha/transparent-pieces.ts';

/** The position of a picture that is the whole layer, or undefined unless it has the layer's size or a plain multiple. */
export function positionAsWholeLayer(picture: Size, [first, ...rest]: readonly VrtSource[]): Affine | undefined {
  if (!first) return undefined;
  const { affine, size } = mosaicOf([first, ...rest]);
  return plainScaleOf(picture, size) ? placeWindow(affine, wholeOf(size), picture, 'exact') : undefined;
}

/**
 * No segment is cut where a picture is transparent, so a layer may be only the painted part of its picture. This is the
 * position at which the picture's painted cells fill the layer, at the layer's own pixel size. It is undefined if the
 * picture is not a whole number of segments, or if its painted cells have another extent than the layer.
 */
export function positionAroundLayer(
  picture: Size,
  alphaMap: AlphaMap,
  [first, ...rest]: readonly VrtSource[],
): Affine | undefined {
  if (!first) return undefined;
  const grid = { columns: picture.width / first.header.width, rows: picture.height / first.header.height };
  if (!Number.isInteger(grid.columns) || !Number.isInteger(grid.rows)) return undefined;

  const layout = equalLayout(picture, grid);
  const cells = positionsIn(grid).map((cell) => windowAt(layout, cell));
  const paintedCells = cells.filter((cell) => showsIn(alphaMap, cell, LEAST_ALPHA_IN_MASK));
  const painted = pixelsAround(paintedCells, picture);
  const { affine, size } = mosaicOf([first, ...rest]);
  if (painted?.width !== size.width || painted.height !== size.height) return undefined;
  return placeWindow(affine, { ...wholeOf(picture), x: -painted.x, y: -painted.y }, picture, 'exact');
}
