// What was once known is not guessed again: the ground that the folder's memory, or this run, offers for a picture.

import path from 'node:path';
import { fold } from '../common/text.ts';
import { headerOf } from '../folder/directory.ts';
import type { Folder } from '../folder/folder.ts';
import { stemOf } from '../formats/file-types.ts';
import type { MemoryEntry } from '../formats/memory-entry.ts';
import type { Affine, Size } from '../geo/affine.ts';
import { sizeKey } from '../geo/affine.ts';
import { isPlainScale } from '../geo/scale.ts';
import { placeWindow, wholeOf } from '../geo/window.ts';
import { sliceOf } from './slices.ts';

export interface KnownGround {
  /** For the picture that was asked about, at its own size. */
  readonly affine: Affine;
  /** The canvas or export that has this ground. */
  readonly from: string;
  /** `bytes`: it is that very picture. `name`: its name and its size agree. `size`: only its size does. */
  readonly by: 'bytes' | 'name' | 'size';
  readonly crs?: string;
}

function isPlainMultiple(size: Size, of: Size): boolean {
  const scale = size.width >= of.width ? Math.round(size.width / of.width) : 1 / Math.round(of.width / size.width);
  const [across, down] = [size.width - scale * of.width, size.height - scale * of.height];
  return isPlainScale(scale) && Math.max(Math.abs(across), Math.abs(down)) < 1;
}

function relation({ memory, dir }: Folder, name: string, size: Size, entry: MemoryEntry): KnownGround['by'] | false {
  const [sameSize, sameName] = [sizeKey(size) === sizeKey(entry), fold(name) === fold(entry.file)];
  if (sameSize && entry.fingerprint && dir.find(name) && memory.isPictureOf(entry, name)) return 'bytes';
  if (entry.did === 'canvas')
    return isPlainMultiple(size, entry) && (fold(stemOf(name)).includes(fold(stemOf(entry.file))) ? 'name' : 'size');
  if (sameSize) return sameName ? 'name' : 'size';
  return sameName && isPlainMultiple(size, entry) && 'size';
}

/** The surest first. Of two canvases whose names fit, the one with the longer name; else the newer. */
export function knownGrounds(folder: Folder, name: string, size: Size): KnownGround[] {
  const remembered = folder.memory.holding.flatMap((entry) => {
    const by = entry.ground && relation(folder, name, size, entry);
    if (!by || !entry.ground) return [];
    const affine = placeWindow(entry.ground, wholeOf(entry), size, 'exact');
    return { affine, from: entry.file, by, crs: entry.how?.crs, isCanvas: entry.did === 'canvas' };
  });
  const justFound = [...folder.evidence.looks].flatMap(([file, { anywhere }]): KnownGround[] => {
    const from = path.basename(file);
    const header = anywhere?.seen && from !== name ? headerOf(folder.dir, from) : undefined;
    const fits = header && sizeKey(header) === sizeKey(size) && !sliceOf(from);
    return fits && anywhere?.seen ? [{ affine: anywhere.seen.affine, from, by: 'size' }] : [];
  });
  const longest = Math.max(
    ...remembered.map(({ by, isCanvas, from }) => (by === 'name' && isCanvas ? stemOf(from).length : 0)),
  );
  const ranks = ['bytes', 'name', 'size'];
  return [
    ...remembered.filter(({ by, isCanvas, from }) => !(by === 'name' && isCanvas) || stemOf(from).length === longest),
    ...justFound,
  ].sort((a, b) => ranks.indexOf(a.by) - ranks.indexOf(b.by));
}
