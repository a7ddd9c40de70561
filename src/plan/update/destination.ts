// Describes where an export goes, for its row in an update.

import { listNames } from '../../common/text.ts';
import type { Folder } from '../../folder/folder.ts';
import { stemOf } from '../../formats/file-types.ts';
import { length } from '../../geo/affine.ts';
import { roughly } from '../../geo/decimal.ts';
import { measure } from '../../geo/measure.ts';
import type { Base } from '../../identify/cell.ts';
import type { Placement } from '../../identify/placement/placement.ts';
import { tilesUnder } from '../../identify/span.ts';
import type { Part } from '../plan.ts';
import { canvasUnder } from '../survey/canvas-under.ts';

/**
 * Where an export goes on the map, both as data and as text for the review. `base` is a tile that it lies on.
 *
 * @example `Covers A-1 and 3 more, at 0.5 m a pixel (2× the tiles). Placed where the canvas Station is.`
 */
export function describeDestination(
  folder: Folder,
  file: string,
  { affine, from, basis }: Placement,
  base: Base,
): Pick<Part, 'destination' | 'placementText'> {
  const header = folder.dir.header(file);
  const tiles = tilesUnder(folder, affine, header, base, file).map(({ name }) => name);
  const pixelSize = length(affine.across);
  const scaleOnTiles = length(base.tile.affine.across) / pixelSize;
  const canvas = canvasUnder(folder, { ...header, geoTransform: affine }, from);
  const resolution = `${measure(pixelSize, base.crs?.unit)} a pixel (${roughly(scaleOnTiles, 3)}× the tiles)`;
  return {
    destination: canvas?.geoTransform
      ? { canvas: stemOf(canvas.file), scale: length(canvas.geoTransform.across) / pixelSize, tiles }
      : { scale: scaleOnTiles, tiles },
    placementText: `Covers ${listNames(tiles) || 'no tile'}, at ${resolution}. Placed ${basis}.`,
  };
}
