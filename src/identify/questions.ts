// Builds the requests for the pixel matches that help to identify or verify a tile's segments.

import type { Settings } from '../choices/choices.ts';
import { pictureFile, referenceTile, referenceTiles } from '../evidence/pictures.ts';
import type { MatchRequest, Question } from '../evidence/question.ts';
import type { Folder } from '../folder/folder.ts';
import { placeWindow } from '../geo/window.ts';
import { cannotDecode } from '../raster/decode/decodable.ts';
import type { Base, Cell } from './cell.ts';
import { scaleOfCell } from './cell-match.ts';
import { identify } from './layers.ts';

/**
 * The request to search for other programs' pieces whose order, overlap or padding only a pixel match can decide.
 * Undefined if there are none, or the tile has no image to search.
 */
export function piecesToMatch(folder: Folder, base: Base, settings: Settings): MatchRequest | undefined {
  if (!referenceTile(base.tile)) return undefined;
  const queries = identify(folder, base, settings).toMatch.flatMap(({ pieces, scales }) =>
    pieces.flatMap(({ file, guesses }): Question[] => {
      const picture = pictureFile(folder.dir, file);
      return picture ? [{ ...picture, asks: 'asPiece', scales, guesses }] : [];
    }),
  );
  return queries.length > 0 ? { tiles: referenceTiles(folder, base), queries } : undefined;
}

/** The request to compare each segment with its cell of the tile. Segments that are already matched are left out. */
export function cellsToCompare(folder: Folder, base: Base, cells: readonly Cell[]): MatchRequest {
  const queries: Question[] = [];
  for (const cell of cells) {
    const { image, header } = cell;
    if (!cell.hasImage || folder.image(image).asPiece?.found) continue;
    const picture = pictureFile(folder.dir, image);
    if (!picture) continue;
    queries.push({
      ...picture,
      asks: 'inCell',
      scale: scaleOfCell(cell),
      raster: header && !cannotDecode(header) ? { dir: folder.dir.path, source: image, header } : undefined,
      cell: placeWindow(base.tile.affine, cell.window, picture.size, 'exact'),
    });
  }
  return { tiles: referenceTile(base.tile) ? referenceTiles(folder, base) : [], queries };
}
