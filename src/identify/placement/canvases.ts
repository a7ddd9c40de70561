// Finds the canvases that a picture may have been exported from, going by its name and its size.

import { fold } from '../../common/text.ts';
import type { Folder } from '../../folder/folder.ts';
import { stemOf } from '../../formats/file-types.ts';
import type { MemoryEntry } from '../../formats/memory-entry.ts';
import type { Size } from '../../geo/affine.ts';
import { plainScaleOf } from '../../geo/scale.ts';
import { wordsStandingFor } from '../../names/resemblance.ts';
import { hasWordsOf, squashed } from '../../names/words.ts';

/** Every remembered canvas, newest first. A canvas is listed once for each time it was made, and a renamed one under both names. */
export function canvasesIn({ memory }: Folder): MemoryEntry[] {
  const renamed = memory.present.flatMap(({ file }) => {
    const canvas = memory.renamedFrom(file)?.canvas;
    return canvas ? [{ ...canvas, file }] : [];
  });
  return [...renamed, ...memory.validEntries.filter(({ did }) => did === 'canvas')];
}

function withLongestName(canvases: readonly MemoryEntry[]): MemoryEntry[] {
  const lengthOf = ({ file }: MemoryEntry): number => squashed(stemOf(file)).length;
  const longest = Math.max(...canvases.map(lengthOf));
  return canvases.filter((canvas) => lengthOf(canvas) === longest);
}

/** Whether a canvas's name is unlikely to be inside another word by chance, as `2` is inside `1942`. */
function hasDistinctiveName({ file }: MemoryEntry): boolean {
  return stemOf(file).length >= 4 && /\p{L}/u.test(stemOf(file));
}

/** The canvases that a picture is named after, and could be all of or a crop of. There are several if the name is ambiguous. */
export function canvasesNamedBy(folder: Folder, stem: string, size: Size): MemoryEntry[] {
  const fits = (canvas: Size): boolean => plainScaleOf(size, canvas) !== undefined;
  const holds = ({ width, height }: Size): boolean => size.width <= width && size.height <= height;
  const possible = canvasesIn(folder).filter((canvas) => fits(canvas) || holds(canvas));
  const byWords = possible.filter(({ file }) => hasWordsOf(stem, stemOf(file)));
  if (byWords.length > 0) return withLongestName(byWords);

  const fitting = possible.filter(fits);
  const bySubstring = withLongestName(fitting.filter(({ file }) => fold(stem).includes(fold(stemOf(file)))));
  if (bySubstring.every(hasDistinctiveName)) return bySubstring;
  return [...bySubstring, ...fitting.filter((canvas) => !bySubstring.includes(canvas))];
}

/** The canvases of a fitting size that a picture is not named after, but whose names share words with its name. */
export interface SimilarCanvases {
  /** Those that account for more of the name than the named canvas does, the closest first. */
  readonly closer: MemoryEntry[];
  /** All of them. */
  readonly related: MemoryEntry[];
}

/** @example For `Union Jct 1985`, which is named after `Union`, `Union Junction` is closer and `Union Yard` is only related. */
export function canvasesSimilarTo(folder: Folder, stem: string, size: Size): SimilarCanvases {
  const named = canvasesNamedBy(folder, stem, size).map(({ file }) => file);
  const others = canvasesIn(folder).filter((canvas) => !named.includes(canvas.file) && plainScaleOf(size, canvas));
  const matches = wordsStandingFor(stem, [...named, ...others.map(({ file }) => file)].map(stemOf));
  const wordsFor = (file: string): string[] => matches.get(stemOf(file)) ?? [];

  const namedWords = named.flatMap(wordsFor);
  const isCloser = ({ file }: MemoryEntry): boolean =>
    namedWords.every((word) => wordsFor(file).includes(word)) &&
    wordsFor(file).some((word) => !namedWords.includes(word));
  // A single letter or digit is too little to relate two names by, unless it is the named canvas's own word.
  const isTelling = (word: string): boolean => word.length > 1 || namedWords.includes(word);
  const related = others.filter(({ file }) => wordsFor(file).some(isTelling));
  const closer = related.filter(isCloser).sort((a, b) => wordsFor(b.file).length - wordsFor(a.file).length);
  return { closer, related };
}
