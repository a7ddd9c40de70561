// Whether `update` places an export whole or cuts it, and how.

import type { CutChoices, Settings } from '../../choices/choices.ts';
import { clamp } from '../../common/collections.ts';
import { LIMITS } from '../../common/limits.ts';
import type { Folder } from '../../folder/folder.ts';
import { tileHeader } from '../../folder/tile.ts';
import type { ImageHeader } from '../../formats/headers/image-header.ts';
import { type Affine, length } from '../../geo/affine.ts';
import { squareGrid } from '../../geo/layout.ts';
import { area } from '../../geo/window.ts';
import { measureBase } from '../../identify/measure-base.ts';
import { slicesWith } from '../../identify/placement/slices.ts';
import { tilesUnder } from '../../identify/span.ts';
import type { Transparency } from '../../raster/alpha/transparency.ts';
import { flawToCutFor, UPDATE_CUT, whyNotCut } from '../survey/misdrawn.ts';

export interface Treatment {
  /** Undefined if the export is placed whole. */
  readonly cut?: CutChoices;
  /** The reason, as a clause that starts with "as". Undefined in the usual cases, where the export's size decides. */
  readonly why?: string;
}

function decideWhetherToCut(
  folder: Folder,
  file: string,
  isLarge: boolean,
  isSwapped: boolean,
): { cuts: boolean; why?: string } {
  const flaw = flawToCutFor(folder, file);
  if (flaw) return { cuts: true, why: `as it ${flaw.cause}` };
  const obstacle = slicesWith(folder, file) ? 'it is a slice' : whyNotCut(folder, file);
  const cuts = isLarge && !obstacle;
  if (isSwapped) return { cuts: !cuts, why: 'as you chose' };
  return { cuts, why: isLarge && obstacle ? `as ${obstacle}` : undefined };
}

/** An export is cut if it has more pixels than the tile under it, or if QGIS would draw it wrongly as it is. */
export function treatmentOf(folder: Folder, settings: Settings, file: string, geoTransform: Affine): Treatment {
  const header = folder.dir.header(file);
  const [tile] = tilesUnder(folder, geoTransform, header, undefined, file);
  if (!tile) return { why: 'as it lies on no tile' };
  const tileSize = tileHeader(tile) ?? measureBase(folder, { ...settings, base: tile }).base.size;
  const isLarge = area(header) > area(tileSize);
  const { cuts, why } = decideWhetherToCut(folder, file, isLarge, settings.update?.swapped?.has(file) === true);
  if (!cuts) return { why };

  const scale = length(tile.affine.across) / length(geoTransform.across);
  const usualGrid = squareGrid(clamp(Math.round(scale), 1, LIMITS.divisor));
  const format = header.dataType === 'Byte' ? UPDATE_CUT.format : 'png';
  return { cut: { ...UPDATE_CUT, format, usualGrid }, why };
}

/**
 * Fits a cut that `update` chose to the export's transparency. Transparent segments are left out, and soft edges are
 * cut into PNGs, since a JPEG's mask has nothing between transparent and opaque. A cut that the user chose is unchanged.
 */
export function withTransparency(cut: CutChoices, header: ImageHeader, transparency?: Transparency): CutChoices {
  if (!cut.isAutomatic || !transparency) return cut;
  const isSoft = Boolean(header.alpha) && (transparency.hasSoftEdges || header.dataType !== 'Byte');
  return { ...cut, alphaMap: transparency.alphaMap, format: isSoft && cut.format === 'jpg' ? 'png' : cut.format };
}
