// Finds tiles by what is typed or pasted into the filter.

import { fold } from '../../common/text.ts';
import type { Folder } from '../../folder/folder.ts';
import type { Tile } from '../../folder/tile.ts';
import { IMAGE_TYPES, WORLD_EXTENSIONS } from '../../formats/file-types.ts';
import type { Line } from '../ui/text.ts';
import { asMatch, type Paint, type Span } from '../ui/theme.ts';

export interface Filtered {
  readonly tiles: readonly Tile[];
  /** The words that each tile's name contains, in lower case. */
  readonly words: readonly string[];
}

const EXTENSIONS = [...WORLD_EXTENSIONS, ...IMAGE_TYPES.keys(), 'aux', 'xml', 'prj'];

/** The file name in a pasted or dropped path, which a terminal may have quoted or escaped. */
function fileNameIn(text: string): string {
  const unquoted = text.replace(/^["']|["']$/g, '').replace(/\\([ ()&'])/g, '$1');
  return unquoted.split(/[\\/]/).at(-1) ?? '';
}

/** Removes extensions such as `.jpg` and `.jpg.aux.xml`, and one that is only partly typed. */
function withoutExtensions(name: string): string {
  const dot = name.lastIndexOf('.');
  const ending = fold(name.slice(dot + 1));
  const isExtension = dot >= 0 && EXTENSIONS.some((extension) => extension.startsWith(ending));
  return isExtension ? withoutExtensions(name.slice(0, dot)) : name;
}

/** The tiles that an image of this name belongs to, as a segment or as a picture that is named after them. */
function tilesOfImage({ names, tiles }: Folder, stem: string): Tile[] {
  const image = `${stem}.jpg`;
  const segment = names.segmentOf(image);
  const found = segment ? names.called(segment.base) : names.borneBy(image);
  return tiles.filter((tile) => found.includes(tile));
}

const foldedStems = new WeakMap<Folder, string[]>();

/** The tiles whose names contain every word, in any order. If there are none, the text is tried as an image's name. */
export function filterTiles(folder: Folder, text: string): Filtered {
  const name = withoutExtensions(fileNameIn(text));
  const words = fold(name).split(/\s+/).filter(Boolean);
  if (words.length === 0) return { tiles: folder.tiles, words };
  const stems = foldedStems.get(folder) ?? folder.tiles.map(({ stem }) => fold(stem));
  foldedStems.set(folder, stems);
  const tiles = folder.tiles.filter((_, index) => words.every((word) => stems[index]?.includes(word)));
  return tiles.length > 0 ? { tiles, words } : { tiles: tilesOfImage(folder, name), words: [] };
}

/** A name, with the parts that the filter's words match highlighted. */
export function highlightMatches(name: string, words: readonly string[], paint: Paint): Line {
  const lowerCase = name.toLowerCase();
  const isMatched = Array<boolean>(name.length).fill(false);
  for (const word of words) {
    const start = lowerCase.indexOf(word);
    if (start >= 0) isMatched.fill(true, start, start + word.length);
  }
  const spans: Span[] = [];
  let runStart = 0;
  for (let end = 1; end <= name.length; end++) {
    if (isMatched[end] === isMatched[runStart]) continue;
    const span = paint(name.slice(runStart, end));
    spans.push(isMatched[runStart] ? asMatch(span) : span);
    runStart = end;
  }
  return spans;
}
