// Which canvas a picture was exported from, going by its name and its size.

import { fold } from '../../common/text.ts';
import type { Folder } from '../../folder/folder.ts';
import { stemOf } from '../../formats/file-types.ts';
import type { MemoryEntry } from '../../formats/memory-entry.ts';
import type { Size } from '../../geo/affine.ts';
import { plainScaleOf } from '../../geo/scale.ts';
import { hasWordsOf, squashed } from '../../names/words.ts';

/** Newest first. One that was made again is here for each time, and one that was renamed under both names. */
export function canvasesIn({ memory }: Folder): MemoryEntry[] {
  const renamed = memory.present.flatMap(({ file }) => {
    const canvas = memory.renamedFrom(file)?.canvas;
    return canvas ? { ...canvas, file } : [];
  });
  return [...renamed, ...memory.holding.filter(({ did }) => did === 'canvas')];
}

function withLongestName(canvases: readonly MemoryEntry[]): MemoryEntry[] {
  const lengthOf = ({ file }: MemoryEntry): number => squashed(stemOf(file)).length;
  const longest = Math.max(...canvases.map(lengthOf));
  return canvases.filter((canvas) => lengthOf(canvas) === longest);
}

/** `2` is inside `1942` by chance, but `Station` is not inside `Stationmaster` so. */
function isTelling({ file }: MemoryEntry): boolean {
  return stemOf(file).length >= 4 && /\p{L}/u.test(stemOf(file));
}

/** Those that it could be all of, or a crop of. Where the name does not choose between canvases, there are several. */
export function canvasesNamedBy(folder: Folder, stem: string, size: Size): MemoryEntry[] {
  const fits = (canvas: Size): boolean => plainScaleOf(size, canvas) !== undefined;
  const holds = ({ width, height }: Size): boolean => size.width <= width && size.height <= height;
  const possible = canvasesIn(folder).filter((canvas) => fits(canvas) || holds(canvas));
  const byWords = possible.filter(({ file }) => hasWordsOf(stem, stemOf(file)));
  if (byWords.length > 0) return withLongestName(byWords);

  const fitting = possible.filter(fits);
  const inside = withLongestName(fitting.filter(({ file }) => fold(stem).includes(fold(stemOf(file)))));
  return inside.every(isTelling) ? inside : [...inside, ...fitting.filter((canvas) => !inside.includes(canvas))];
}
