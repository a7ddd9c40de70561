// Checks a segment's pixel match against the cell that its name gives it.

import { fold } from '../common/text.ts';
import type { Folder } from '../folder/folder.ts';
import { extensionOf } from '../formats/file-types.ts';
import { minus, offset } from '../geo/affine.ts';
import { roughly } from '../geo/decimal.ts';
import { cellSlack } from '../geo/fit.ts';
import { gridOf, type Layout, positionsIn, windowAt } from '../geo/layout.ts';
import { apart } from '../geo/measure.ts';
import { relativePosition } from '../geo/neighbours.ts';
import { edgeDistance, intersection, placeWindow, type Window, wholeOf, windowOf } from '../geo/window.ts';
import { type NameFormat, segmentStem, splitTileName } from '../names/names.ts';
import { dotted } from '../names/schemes/dotted.ts';
import type { Base, Cell } from './cell.ts';

/** A segment whose match is larger or smaller than its cell by more than this many tile pixels has the wrong scale. */
const MAX_SIZE_ERROR = 2;

/** The image pixels per tile pixel of a cell, as text with three significant digits so that it can be comparison. */
export function scaleOfCell({ pixels, window }: Cell): string {
  return (pixels.width / window.width).toPrecision(3);
}

/** The file stem for the cell that a window fills, in this tile or another. Undefined if it fills no cell. */
function nameOfCellAt(
  folder: Folder,
  base: Base,
  layout: Layout,
  nameFormat: NameFormat,
  window: Window,
): string | undefined {
  const tiles = [base.tile, ...folder.allCorners.tiles];
  for (const tile of tiles) {
    const within = { ...window, ...minus(window, relativePosition(base.tile.affine, tile.affine)) };
    if (!intersection(within, wholeOf(base.size))) continue;
    const at = positionsIn(gridOf(layout)).find(
      (each) => edgeDistance(within, windowAt(layout, each)) <= cellSlack(window),
    );
    if (!at) continue;
    const usesColRow = fold(nameFormat.base) !== fold(base.tile.stem) || nameFormat.order === dotted.orders[0];
    const name = usesColRow ? splitTileName(tile.stem)?.colRow : tile.stem;
    return name && segmentStem({ ...nameFormat, base: name }, gridOf(layout), at);
  }
  return undefined;
}

function renameAdvice({ dir }: Folder, newName: string): string {
  const warning = dir.find(newName) ? ' That name is taken, so give the other file a temporary name first.' : '';
  return `Rename it ${newName}.${warning}`;
}

/**
 * The cell with the result of its pixel match, and a finding if its image is damaged or shows another area. The cell
 * is unchanged if its pixels were not compared.
 */
export function withPixelCheck(folder: Folder, base: Base, layout: Layout, nameFormat: NameFormat, cell: Cell): Cell {
  const { image, header, window } = cell;
  if (folder.evidence.searchResults.size === 0 || !header) return cell;
  const { asPiece, inCell } = folder.image(image);
  const comparison = inCell?.scale === scaleOfCell(cell) ? inCell : undefined;
  const damage = comparison?.damage;
  if (damage)
    return {
      ...cell,
      match: 'unknown',
      findings: [...cell.findings, { kind: 'undecodable', file: image, message: damage }],
    };
  const match = asPiece?.found ?? comparison?.found;
  if (!match) return comparison ? { ...cell, match: 'unknown' } : cell;
  const matchedWindow = windowOf(base.tile.affine, match.affine, header);
  const sizeError = Math.max(
    Math.abs(matchedWindow.width - window.width),
    Math.abs(matchedWindow.height - window.height),
  );
  if (
    match.near === undefined &&
    sizeError > Math.max(MAX_SIZE_ERROR, (2 * window.width) / header.width) &&
    intersection(matchedWindow, window)
  ) {
    const actualScale = roughly(header.width / matchedWindow.width, 3);
    const cellScale = roughly(header.width / window.width, 3);
    const message = `${image} matches the tile at ×${actualScale}, but is stretched over its cell at ×${cellScale}. Its edges may have been trimmed. Export it again, or give it a name of its own, to have it placed by its pixels.`;
    return { ...cell, match: 'elsewhere', findings: [...cell.findings, { kind: 'wrong-cell', file: image, message }] };
  }
  if (edgeDistance(matchedWindow, window) <= cellSlack(window)) return { ...cell, match: 'matches' };

  const name = nameOfCellAt(folder, base, layout, nameFormat, matchedWindow);
  if (!name && match.near !== undefined) return { ...cell, match: 'unknown' };
  const gap = apart(
    offset(placeWindow(base.tile.affine, window, header, 'exact'), match.affine, header),
    base.crs?.unit,
  );
  const message = name
    ? `${image} shows the area of another cell. ${renameAdvice(folder, `${name}.${extensionOf(image)}`)}`
    : `${image} shows an area ${gap} away from its cell. Export it again, or give it a name of its own, to have it placed by its pixels.`;
  return { ...cell, match: 'elsewhere', findings: [...cell.findings, { kind: 'wrong-cell', file: image, message }] };
}
