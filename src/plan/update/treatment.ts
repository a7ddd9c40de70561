// Whether `update` places an export whole or cuts it, and how.

import { type CutChoices, type Settings, USUAL_CUT } from '../../choices/choices.ts';
import { clamp, unique } from '../../common/collections.ts';
import { LIMITS } from '../../common/limits.ts';
import { headerOf } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { tileHeader } from '../../folder/tile.ts';
import { type Affine, length } from '../../geo/affine.ts';
import { squareGrid } from '../../geo/layout.ts';
import { area } from '../../geo/window.ts';
import { slicesWith } from '../../identify/ground/slices.ts';
import { measureBase } from '../../identify/measure-base.ts';
import { tilesUnder } from '../../identify/span.ts';
import type { Note } from '../../notes/notes.ts';
import { cannotCut, cutSourceOf } from '../cut/cut-source.ts';
import { isOnlyPlaced } from '../deeds.ts';
import { type Flaw, flawOf, noteOnFlaw } from '../exports/picture-notes.ts';

export interface Treatment {
  /** With none, it is placed whole. */
  readonly cut?: CutChoices;
  /** It follows "placed whole," or "cut into 4 segments,". */
  readonly why: string;
}

const UPDATE_CUT = { ...USUAL_CUT, skipClear: true } as const;

/** It follows "as". */
function whyNotCut({ dir }: Folder, file: string): string | undefined {
  const { header } = cutSourceOf({ dir, name: file }, undefined, UPDATE_CUT);
  const [cause] = cannotCut(header) ?? [];
  if (!cause) return undefined;
  if (header.dataType.startsWith('Float')) return 'floating point cannot be cut';
  return header.dataType.endsWith('32') ? '32 bits cannot be cut' : `it ${cause}`;
}

/** A slice that was cut would be parted from its fellows, which is better only than not being drawn at all. */
function flawToCutFor(folder: Folder, file: string): Flaw | undefined {
  const flaw = flawOf({ dir: folder.dir, name: file });
  if (!flaw || whyNotCut(folder, file)) return undefined;
  return flaw.kind === 'undrawn-export' || !slicesWith(folder, file) ? flaw : undefined;
}

function decide(folder: Folder, file: string, isLarge: boolean, isSwapped: boolean): { cuts: boolean; why: string } {
  const flaw = flawToCutFor(folder, file);
  if (flaw) return { cuts: true, why: `as it ${flaw.cause}` };
  const bar = slicesWith(folder, file) ? 'it is a slice' : whyNotCut(folder, file);
  const cuts = isLarge && !bar;
  if (isSwapped) return { cuts: !cuts, why: 'as you chose' };
  if (!isLarge) return { cuts, why: 'as it is no larger than a tile' };
  return { cuts, why: `as ${bar ?? 'it is larger than a tile'}` };
}

export function treatmentOf(folder: Folder, settings: Settings, file: string, ground: Affine): Treatment {
  const header = folder.dir.header(file);
  const [tile] = tilesUnder(folder, ground, header, undefined, file);
  if (!tile) return { why: 'as it lies on no tile' };
  const size = tileHeader(tile) ?? measureBase(folder, { ...settings, base: tile }).base.size;
  const isLarge = area(header) > area(size);
  const { cuts, why } = decide(folder, file, isLarge, settings.update?.swapped?.has(file) === true);
  if (!cuts) return { why };

  const scale = length(tile.affine.across) / length(ground.across);
  const usualGrid = squareGrid(clamp(Math.round(scale), 1, LIMITS.divisor));
  const format = header.dataType === 'Byte' ? UPDATE_CUT.format : 'png';
  return { cut: { ...UPDATE_CUT, format, usualGrid }, why };
}

function isPlacedWhole({ dir, memory }: Folder, file: string): boolean {
  return isOnlyPlaced(memory.of(file)?.deeds ?? []) && headerOf(dir, file) !== undefined;
}

/** Is it on the map whole, and drawn rightly only if it is cut? `treatmentOf` then says how. */
export function mustBeCut(folder: Folder, file: string): boolean {
  return isPlacedWhole(folder, file) && flawToCutFor(folder, file) !== undefined;
}

/**
 * For `check`: the pictures on the map whole that QGIS does not draw rightly. `strangers` have a position but are not
 * remembered. They may be downloads, so they count only if they are not drawn at all.
 */
export function misdrawnExports(folder: Folder, strangers: readonly string[]): Note[] {
  const { dir, memory } = folder;
  const placed = memory.present.flatMap(({ file }) => (isPlacedWhole(folder, file) ? file : []));
  return unique([...placed, ...strangers]).flatMap((file): Note[] => {
    const flaw = headerOf(dir, file) && flawOf({ dir, name: file });
    if (!flaw || (flaw.kind !== 'undrawn-export' && !placed.includes(file))) return [];
    return [{ ...noteOnFlaw(file, flaw), remedy: mustBeCut(folder, file) ? { to: 'update' } : undefined }];
  });
}
