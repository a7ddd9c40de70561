// Finds downloaded tiles whose near-infrared band is tagged as alpha. Exports are not examined: a painted picture may
// have any pattern of transparency.

import { listNames } from '../common/text.ts';
import { colourBands, type ImageHeader } from '../formats/headers/image-header.ts';
import { COMPRESSION } from '../formats/headers/tiff-directory.ts';
import { type AlphaContent, contentOfAlpha } from '../formats/headers/tiff-extra-bands.ts';
import type { Note } from '../notes/notes.ts';
import type { FileIn } from './directory.ts';

/** A WebP stream has no room for a fourth band other than alpha, so its tag is trusted. */
function alphaContentOf({ dir, name }: FileIn, header: ImageHeader): AlphaContent {
  const alphaBand = header.tiff?.alphaBand;
  if (alphaBand === undefined || colourBands(header) !== 3 || header.palette || header.cmyk) return 'transparency';
  if (header.tiff?.compression === COMPRESSION.webp) return 'transparency';
  return dir.inspect(name, (read) => contentOfAlpha(read, alphaBand)) ?? 'unknown';
}

/** A tile's header, as plain red, green and blue if the band that is tagged as alpha holds imagery. */
export function withoutFalseAlpha(tile: FileIn, header: ImageHeader): ImageHeader {
  if (!header.tiff || alphaContentOf(tile, header) !== 'imagery') return header;
  return { ...header, bands: 3, alpha: false, tiff: { ...header.tiff, alphaBand: undefined, premultiplied: false } };
}

/** A notice for the tiles whose alpha band could be transparency or near-infrared. It is used as transparency. */
export function uncertainAlphaNotices(tiles: readonly (FileIn & { header: ImageHeader })[]): Note[] {
  const files = tiles.filter((tile) => alphaContentOf(tile, tile.header) === 'unknown').map(({ name }) => name);
  if (files.length === 0) return [];
  const message =
    `The fourth band of ${listNames(files)} is tagged as alpha and is used as transparency, but it may be near-infrared. ` +
    'If the result looks washed out, correct the tag with GDAL and try again: gdal_edit -colorinterp_4 undefined FILE (older releases call it gdal_edit.py).';
  return [{ kind: 'uncertain-band', message, files }];
}
