// What a sighting says of the cell that an image is in.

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

/** In the base's pixels: a segment that covers this much more or less than its cell has another scale. */
const MAX_SIZE_ERROR = 2;

export function scaleOfCell({ pixels, window }: Cell): string {
  return (pixels.width / window.width).toPrecision(3);
}

/** The name of the cell that a window fills, in this tile or one beside it. */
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
    const usesKey = fold(nameFormat.base) !== fold(base.tile.stem) || nameFormat.order === dotted.orders[0];
    const name = usesKey ? splitTileName(tile.stem)?.colRow : tile.stem;
    return name && segmentStem({ ...nameFormat, base: name }, gridOf(layout), at);
  }
  return undefined;
}

/** Adds to a cell whatever the pixels have shown. */
export function withPixelCheck(folder: Folder, base: Base, layout: Layout, nameFormat: NameFormat, cell: Cell): Cell {
  const { image, header, window } = cell;
  if (folder.evidence.searchResults.size === 0 || !header) return cell;
  const { asPiece, inCell } = folder.image(image);
  const compared = inCell?.scale === scaleOfCell(cell) ? inCell : undefined;
  const damage = compared?.damage;
  if (damage)
    return {
      ...cell,
      match: 'unknown',
      findings: [...cell.findings, { kind: 'undecodable', file: image, message: damage }],
    };
  const match = asPiece?.found ?? compared?.found;
  if (!match) return compared ? { ...cell, match: 'unknown' } : cell;
  const found = windowOf(base.tile.affine, match.affine, header);
  const stretch = Math.max(Math.abs(found.width - window.width), Math.abs(found.height - window.height));
  if (
    match.near === undefined &&
    stretch > Math.max(MAX_SIZE_ERROR, (2 * window.width) / header.width) &&
    intersection(found, window)
  ) {
    const [has, needs] = [found, window].map(({ width }) => roughly(header.width / width, 3));
    const message = `${image} shows its ground at ×${has}, but is stretched over its cell at ×${needs}, as when a rim was trimmed. Export it again, or give it a name of its own, to have it placed by its pixels.`;
    return { ...cell, match: 'elsewhere', findings: [...cell.findings, { kind: 'wrong-cell', file: image, message }] };
  }
  if (edgeDistance(found, window) <= cellSlack(window)) return { ...cell, match: 'matches' };

  const name = nameOfCellAt(folder, base, layout, nameFormat, found);
  if (!name && match.near !== undefined) return { ...cell, match: 'unknown' };
  const gap = apart(
    offset(placeWindow(base.tile.affine, window, header, 'exact'), match.affine, header),
    base.crs?.unit,
  );
  const message = name
    ? `${image} shows the ground of another cell. Rename it ${name}.${extensionOf(image)}.`
    : `${image} shows ground ${gap} from its cell. Export it again, or give it a name of its own, to have it placed by its pixels.`;
  return { ...cell, match: 'elsewhere', findings: [...cell.findings, { kind: 'wrong-cell', file: image, message }] };
}
