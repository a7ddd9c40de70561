// Compares a segment's existing world file with the one that it should have.

import { attempt, InputError, LimitError, unlessError } from '../../common/errors.ts';
import { sidecarForGdal, worldFilesOf } from '../../folder/directory.ts';
import { ownPosition } from '../../folder/gdal-view.ts';
import { REMEDY, readWorldFile } from '../../folder/tile.ts';
import type { Crs } from '../../formats/crs/crs.ts';
import { extensionOf, imageType, stemOf } from '../../formats/file-types.ts';
import type { WorldFile } from '../../formats/world-read.ts';
import { type WorldLines, worldText } from '../../formats/world-write.ts';
import { type Affine, length, offset } from '../../geo/affine.ts';
import { withinAPixel } from '../../geo/fit.ts';
import { apart, measure } from '../../geo/measure.ts';
import { type Origin, otherOrigin, pixelsAt, placeWindow } from '../../geo/window.ts';
import type { Base, Cell } from '../../identify/cell.ts';
import { type Finding, type NoteKind, ruleOf } from '../../notes/notes.ts';
import type { FileList } from '../file-list.ts';
import type { CellState } from '../plan.ts';
import type { Inheritance } from './inheritance.ts';

/** Two positions count as the same if they differ by no more than this many segment pixels. */
export const SAME_PLACE = 1e-3;

/** What every segment of one tile is planned with. */
export interface Planning {
  readonly files: FileList;
  readonly base: Base;
  readonly origin: Origin;
  readonly inherited: Inheritance;
  /** Whether a segment that exists may keep this CRS, although it is not its tile's. */
  mayKeepCrs?(image: string, crs: Crs): boolean;
}

export interface WorldOutcome {
  readonly worldFile: string;
  readonly state: CellState;
  /** Where the world file will put the segment once the plan is carried out. */
  readonly affine: Affine;
  readonly finding?: Finding;
  /** True if the image's own tags or sidecar already put it in the right place. */
  readonly placesItself?: boolean;
}

export function worldFileName(image: string): string {
  return `${stemOf(image)}.${imageType(image).worlds[0]}`;
}

/** How an existing world file differs from the wanted position, or undefined if it does not. */
function difference(
  { base, origin }: Planning,
  cell: Cell,
  wanted: Affine,
  file: string,
  existing: Affine,
): Finding | undefined {
  const { window, pixels } = cell;
  const unit = base.crs?.unit;
  const gap = offset(wanted, existing, pixels);
  if (gap.pixels <= SAME_PLACE) return undefined;
  const other = otherOrigin(origin);
  // If an image is a pixel too large or small, a world file written with -p has a slightly different pixel size from
  // the measured one. Both sizes are tried, so that such a file is not reported as misplaced.
  const sizeAsWritten = pixelsAt(base.tile.affine, window, length(existing.across));
  const sizes = withinAPixel(sizeAsWritten, pixels) ? [pixels, sizeAsWritten] : [pixels];
  const matches = (candidate: Origin): boolean =>
    sizes.some(
      (size) => offset(placeWindow(base.tile.affine, window, size, candidate), existing, pixels).pixels <= SAME_PLACE,
    );
  const found = (kind: NoteKind, what: string): Finding => ({ kind, file, message: `${file} ${what}.`, offset: gap });
  if (matches(other))
    return found('other-origin', `differs only in having the ${other} origin, ${apart(gap, unit)} away`);
  if (!matches(origin)) return found('misplaced', `puts its image ${apart(gap, unit)} out of place`);
  const size = measure(length(existing.across), unit);
  return found('near-fit', `has pixel size ${size}, so its far corner is ${apart(gap, unit)} out`);
}

/** A finding that says why GDAL cannot use a world file, or undefined if it can. */
export function unreadableWorldFile(file: string, read: WorldFile | InputError): Finding | undefined {
  if (read instanceof InputError) return { kind: 'unreadable', file, message: read.message.replace(` ${REMEDY}`, '') };
  const message = `QGIS cannot read ${file} correctly: ${read.gdalTrouble}.`;
  return read.gdalTrouble ? { kind: 'unreadable', file, message } : undefined;
}

/** Plans the world file of an image that has none. None may be needed, if the image's own tags place it correctly. */
function planMissing({ files }: Planning, cell: Cell, affine: Affine, text: string): WorldOutcome {
  const worldFile = worldFileName(cell.image);
  const own = cell.hasImage && !files.makes(cell.image) ? ownPosition(files.dir, cell.image) : undefined;
  const placesItself = own !== undefined && offset(affine, own, cell.pixels).pixels <= SAME_PLACE;
  if (placesItself && (cell.isExternallyPlaced || files.faultsOnly))
    return { worldFile, state: 'unchanged', affine, placesItself };
  files.add(worldFile, 'world', 'create', text, placesItself);
  return { worldFile, state: 'new', affine, placesItself };
}

/** Adds a segment's world file to the plan: created, replaced, kept or unchanged. */
export function planWorldFile(planning: Planning, cell: Cell, affine: Affine, lines: WorldLines): WorldOutcome {
  const { files } = planning;
  const { dir } = files;
  const text = worldText(lines);
  const [file] = worldFilesOf(dir, cell.image);
  if (!file) return planMissing(planning, cell, affine, text);

  const read = attempt(() => readWorldFile(dir, file));
  if (read instanceof LimitError && !files.keep) throw read;
  const existing = unlessError(read)?.affine ?? affine;
  const finding = unreadableWorldFile(file, read) ?? difference(planning, cell, affine, file, existing);
  const optional = finding !== undefined && ruleOf(finding).check !== 'fault';
  if (!finding || (optional && files.faultsOnly)) {
    files.add(file, 'world', 'unchanged', text);
    return { worldFile: file, state: 'unchanged', affine };
  }
  if (files.keep) {
    files.add(file, 'world', 'keep', text);
    return { worldFile: file, state: 'kept', affine: existing, finding };
  }
  // A wrong `.wld` may serve another image too, so it is not overwritten. GDAL prefers the `.jgw` written here.
  const usual = worldFileName(cell.image);
  const worldFile = sidecarForGdal(dir, stemOf(usual), extensionOf(usual)) ?? usual;
  files.add(worldFile, 'world', worldFile === file ? 'replace' : 'create', text, optional);
  return { worldFile, state: 'replace', affine, finding };
}
