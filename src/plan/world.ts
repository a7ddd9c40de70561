// A segment's world file: what is there, against what should be.
import { attempt, InputError, LimitError } from '../common/errors.ts';
import { type Affine, length, offset, type Size } from '../geo/affine.ts';
import { type Grid, type Origin, pixelsAt, placeCell } from '../geo/grid.ts';
import { type WorldLines, worldText } from '../geo/world-print.ts';
import type { Unit } from '../sidecar/crs.ts';
import { worldFilesOf } from './directory.ts';
import type { Draft } from './draft.ts';
import { withinAPixel } from './fit.ts';
import { imageType, stemOf } from './formats.ts';
import type { Finding, State } from './plan.ts';
import { REMEDY, readWorldFile } from './tile.ts';
import { apart, measure } from './wording.ts';

/** In segment pixels: two placements this close mean the same. */
export const SAME = 1e-3;

export interface Cell {
  readonly grid: Grid;
  readonly col: number;
  readonly row: number;
  readonly image: string;
  readonly pixels: Size;
  readonly origin: Origin;
  readonly affine: Affine;
  readonly lines: WorldLines;
  readonly unit?: Unit;
}

export interface WorldOutcome {
  readonly worldFile: string;
  readonly state: State;
  /** Where the world file will put the segment once the plan is carried out. */
  readonly affine: Affine;
  readonly finding?: Finding;
}

export function worldFileName(image: string): string {
  return `${stemOf(image)}.${imageType(image).worlds[0]}`;
}

function difference(cell: Cell, file: string, existing: Affine): Finding | undefined {
  const { grid, col, row, pixels, origin, unit } = cell;
  const gap = offset(cell.affine, existing, pixels);
  if (gap.pixels <= SAME) return undefined;
  const other: Origin = origin === 'exact' ? 'legacy' : 'exact';
  // With -p, an image a pixel too large or small is written at that size; measuring it gives a slightly different one.
  const own = pixelsAt(grid, length(existing.across));
  const sizes = withinAPixel(own, pixels) ? [pixels, own] : [pixels];
  const matches = (as: Origin): boolean =>
    sizes.some((size) => offset(placeCell(grid, col, row, size, as), existing, pixels).pixels <= SAME);
  if (matches(other)) {
    const message = `${file} differs only in having the ${other} origin, ${apart(gap, unit)} away.`;
    return { code: 'other-origin', file, message, offset: gap };
  }
  if (matches(origin)) {
    const size = measure(length(existing.across), unit);
    return {
      code: 'near-fit',
      file,
      message: `${file} has pixel size ${size}, so its far corner is ${apart(gap, unit)} out.`,
      offset: gap,
    };
  }
  return { code: 'misplaced', file, message: `${file} puts its image ${apart(gap, unit)} out of place.`, offset: gap };
}

export function planWorldFile(draft: Draft, cell: Cell): WorldOutcome {
  const { dir } = draft;
  const { affine } = cell;
  const text = worldText(cell.lines);
  const usual = worldFileName(cell.image);
  const [file] = worldFilesOf(dir, cell.image);
  if (!file) {
    draft.add(usual, 'world', 'create', text);
    return { worldFile: usual, state: 'new', affine };
  }

  const existing = attempt(() => readWorldFile(dir, file));
  if (existing instanceof LimitError && !draft.keep) throw existing;
  const unreadable = (message: string): Finding => ({ code: 'unreadable', file, message });
  let finding: Finding | undefined;
  if (existing instanceof InputError) finding = unreadable(existing.message.replace(` ${REMEDY}`, ''));
  else if (existing.gdalTrouble) finding = unreadable(`QGIS cannot read ${file} rightly: ${existing.gdalTrouble}.`);
  else finding = difference(cell, file, existing.affine);

  const optional = finding?.code === 'near-fit';
  if (!finding || (optional && draft.faultsOnly)) {
    draft.add(file, 'world', 'unchanged', text);
    return { worldFile: file, state: 'unchanged', affine };
  }
  if (draft.keep) {
    draft.add(file, 'world', 'keep', text);
    return {
      worldFile: file,
      state: 'kept',
      affine: existing instanceof InputError ? affine : existing.affine,
      finding,
    };
  }
  // A wrong `.wld` may serve another image too. It is outranked, not overwritten.
  const worldFile = dir.find(usual) ?? usual;
  draft.add(worldFile, 'world', worldFile === file ? 'replace' : 'create', text, optional);
  return { worldFile, state: 'replace', affine, finding };
}
