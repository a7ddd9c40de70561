// What identification would like to know from pixels.

import type { Settings } from '../choices/choices.ts';
import { pictureFile, referenceTile, referenceTiles } from '../evidence/pictures.ts';
import type { MatchRequest, Question } from '../evidence/question.ts';
import type { Folder } from '../folder/folder.ts';
import { placeWindow } from '../geo/window.ts';
import { cannotDecode } from '../raster/decode/decodable.ts';
import type { Base, Cell } from './cell.ts';
import { scaleOfCell } from './cell-match.ts';
import { identify } from './layers.ts';

/** For other programs' pieces whose order, overlap or padding only their pixels can settle. */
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

/** For comparing each segment with its cell. */
export function cellsToCompare(folder: Folder, base: Base, cells: readonly Cell[]): MatchRequest {
  const queries = cells.flatMap((cell): Question | never[] => {
    const picture =
      cell.hasImage && !folder.image(cell.image).asPiece?.found ? pictureFile(folder.dir, cell.image) : undefined;
    return picture
      ? {
          ...picture,
          asks: 'inCell',
          scale: scaleOfCell(cell),
          raster:
            cell.header && !cannotDecode(cell.header)
              ? { dir: folder.dir.path, source: cell.image, header: cell.header }
              : undefined,
          cell: placeWindow(base.tile.affine, cell.window, picture.size, 'exact'),
        }
      : [];
  });
  return { tiles: referenceTile(base.tile) ? referenceTiles(folder, base) : [], queries };
}
