// Reads enough of an ERDAS `.aux` (a tree of named entries) to tell whether GDAL would use it to place an image.

import type { Size } from '../geo/affine.ts';
import type { ReadAt } from './headers/image-header.ts';

export interface ErdasAux {
  /** Whether the file names the image that it belongs to. GDAL ignores a file that does not. */
  readonly hasDependent: boolean;
  /** The size of each band. GDAL ignores the file if the image has another size or number of bands. */
  readonly layers: readonly Size[];
  /** Whether the file has a map position. Many hold only statistics or overviews. */
  readonly hasPosition: boolean;
}

/** A node of the tree. `next`, `child` and `data` are the file offsets of its next sibling, first child and data. */
interface Entry {
  readonly next: number;
  readonly child: number;
  readonly data: number;
  readonly name: string;
  readonly type: string;
}

const FILE_SIGNATURE = 'EHFA_HEADER_TAG';
const POSITION_ENTRY_NAMES = ['Map_Info', 'MapToPixelXForm'];
/** A limit on the entries that are read, because a damaged list may loop. */
const MAX_ENTRIES = 500;

/** Reads an ERDAS `.aux` file. Undefined if it is some other kind of `.aux`. */
export function readErdasAux(read: ReadAt): ErdasAux | undefined {
  const number = (at: number): number => read(at, 4).readUInt32LE();
  const text = (at: number, length: number): string => read(at, length).toString('latin1').split('\0')[0] ?? '';
  const entryAt = (at: number): Entry => ({
    next: number(at),
    child: number(at + 12),
    data: number(at + 16),
    name: text(at + 24, 64),
    type: text(at + 88, 32),
  });
  const childrenOf = (parent: Entry): Entry[] => {
    const entries: Entry[] = [];
    for (let at = parent.child; at > 0 && entries.length < MAX_ENTRIES; at = entries.at(-1)?.next ?? 0)
      entries.push(entryAt(at));
    return entries;
  };

  if (text(0, FILE_SIGNATURE.length) !== FILE_SIGNATURE) return undefined;
  const topEntries = childrenOf(entryAt(number(number(16) + 8)));
  const layers = topEntries.filter(({ type }) => type === 'Eimg_Layer');
  return {
    hasDependent: topEntries.some(({ name }) => name === 'DependentFile'),
    layers: layers.map(({ data }) => ({ width: number(data), height: number(data + 4) })),
    hasPosition: layers.some((layer) => childrenOf(layer).some(({ name }) => POSITION_ENTRY_NAMES.includes(name))),
  };
}
