import type { Folder } from '../../folder/folder.ts';
import type { MemoryEntry } from '../../formats/memory-entry.ts';
import { liesWithin, type PlacedSize } from '../../geo/footprint.ts';
import { canvasesIn } from '../../identify/placement/canvases.ts';

/**
 * The canvas that a picture on the map was made from, or undefined if none fits. That is the canvas in the file
 * `likeliest` if the picture lies within it, and otherwise the newest canvas with just the picture's footprint.
 */
export function canvasUnder(folder: Folder, footprint: PlacedSize, likeliest?: string): MemoryEntry | undefined {
  const around = canvasesIn(folder).filter((canvas) => liesWithin(footprint, canvas));
  return around.find(({ file }) => file === likeliest) ?? around.find((canvas) => liesWithin(canvas, footprint));
}
