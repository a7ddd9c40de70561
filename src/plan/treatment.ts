// Whether `update` places a new export whole or cuts it, and how.

import type { CutChoices, Settings } from '../choices/choices.ts';
import { USUAL_CUT } from '../choices/choices.ts';
import { clamp } from '../common/collections.ts';
import type { Folder } from '../folder/folder.ts';
import { tileHeader } from '../folder/tile.ts';
import { LIMITS } from '../formats/file-types.ts';
import { type Affine, length } from '../geo/affine.ts';
import { squareGrid } from '../geo/layout.ts';
import { area } from '../geo/window.ts';
import { measureBase } from '../identify/measure-base.ts';
import { slicesWith } from '../identify/slices.ts';
import { tilesUnder } from '../identify/span.ts';
import { cannotDecode } from '../raster/decodable.ts';

export interface Treatment {
  /** With none, it is placed whole. */
  readonly cut?: CutChoices;
  /** It follows "placed whole," or "cut into 4 segments,". */
  readonly why: string;
}

export function treatmentOf(folder: Folder, settings: Settings, file: string, ground: Affine): Treatment {
  const header = folder.dir.header(file);
  const [tile] = tilesUnder(folder, ground, header, undefined, file);
  const size = tile && (tileHeader(tile) ?? measureBase(folder, { ...settings, base: tile }).base.size);
  const isSwapped = settings.update?.swapped?.has(file) === true;
  const isLarge = tile !== undefined && area(header) > area(size) && !slicesWith(folder, file) && !cannotDecode(header);
  const why = isSwapped ? 'as you chose' : `as it is ${isLarge ? 'larger' : 'no larger'} than a tile`;
  if (isLarge === isSwapped || !tile) return { why };

  const scale = length(tile.affine.across) / length(ground.across);
  const usualGrid = squareGrid(clamp(Math.round(scale), 1, LIMITS.divisor));
  const format = header.dataType === 'Byte' ? USUAL_CUT.format : 'png';
  return { cut: { ...USUAL_CUT, format, usualGrid, skipClear: true }, why };
}
