// The base among its nearest tiles, for steps 2 and 3.

import { isNeighbour, type SizeSource, type TileSize } from '../../folder/tile-size.ts';
import type { Side } from '../../geo/neighbours.ts';
import { drawBoxes } from '../ui/boxes.ts';
import { indent, type Line, shorten, textWidth } from '../ui/text.ts';
import { theme } from '../ui/theme.ts';

type Place = Side | 'base';

const PLACES: readonly (readonly (Place | undefined)[])[] = [
  [undefined, 'up', undefined],
  ['left', 'base', 'right'],
  [undefined, 'down', undefined],
];

/** A name has a space or a bracket on each side, and a space beyond that. */
const PADDING = 4;
const WIDEST_BOX = 34;

/** The diagram in a tall form and a short one. The tile that the `highlighted` answer uses is in [brackets]. */
export function neighbourDiagram(tileSize: TileSize, highlighted: SizeSource | undefined, width: number): Line[][] {
  const names = new Map<Place | undefined, string>([['base', 'base']]);
  for (const [side, { tile }] of Object.entries(tileSize.neighbours)) names.set(side as Side, tile.name);
  let marked: Place | undefined;
  if (highlighted && isNeighbour(highlighted)) {
    names.set(highlighted.from, highlighted.tile.name);
    marked = highlighted.from;
  } else if (highlighted && !highlighted.tile) marked = 'base';
  if (names.size === 1) return [];

  const rows = PLACES.filter((row) => row.some((place) => names.has(place)));
  const columns = [0, 1, 2].filter((column) => rows.some((row) => names.has(row[column])));
  const longestName = Math.max(...[...names.values()].map(textWidth));
  const boxWidth = Math.min(WIDEST_BOX, longestName + PADDING, Math.floor((width - 3) / columns.length) - 1);
  const label = (column: number, row: number): Line[] | undefined => {
    const place = rows[row]?.[columns[column] as number];
    const name = names.get(place);
    if (name === undefined) return undefined;
    const text = shorten(name, boxWidth - 2);
    if (place === marked) return [[theme.current(`[${text}]`)]];
    return [[place === 'base' ? theme.plain(text) : theme.dim(text)]];
  };
  const grid = { columns: columns.length, rows: rows.length };
  return [3, 1].map((height) => indent(drawBoxes(grid, { width: boxWidth, height }, label)));
}
