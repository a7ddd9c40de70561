// From a tile's images to the window that each one covers.
import { majority } from '../common/collections.ts';
import { orNothing } from '../common/errors.ts';
import { type Directory, tryHeader } from '../folder/directory.ts';
import type { Folder } from '../folder/folder.ts';
import { length, sizeKey } from '../geo/affine.ts';
import { equalLayout, positionsIn, windowAt } from '../geo/layout.ts';
import { pixelsAt } from '../geo/window.ts';
import type { Settings } from '../plan/choices.ts';
import type { Note } from '../plan/notes.ts';
import { type Base, type Cell, imageFindings, type Layer } from './cell.ts';
import { misfit } from './fit.ts';
import { findImageSets, type ImageSet } from './image-sets.ts';
import { layerOf, segmentStem } from './names.ts';

export interface Identified {
  readonly layers: readonly Layer[];
  readonly notes: readonly Note[];
}

function layerFrom(dir: Directory, base: Base, set: ImageSet, pixelSize: number | undefined): Layer {
  const { grid, spelling } = set;
  const { affine } = base.tile;
  const layout = equalLayout(base.size, grid);
  const headers = new Map([...set.images].map(([index, file]) => [index, tryHeader(dir, file)]));
  const readable = [...headers.values()].flatMap((header) => orNothing(header) ?? []);
  const [usual] = majority(readable, sizeKey);

  const cells = positionsIn(grid).map((at, index): Cell => {
    const window = windowAt(layout, at);
    const existing = set.images.get(index);
    const image = existing ?? `${segmentStem(spelling, grid, at)}.${set.extension}`;
    const read = headers.get(index);
    const header = orNothing(read);
    const measured = pixelSize === undefined ? (header ?? usual) : undefined;
    const pixels = measured ?? pixelsAt(affine, window, pixelSize ?? length(affine.across) / set.scale);
    const findings = read ? imageFindings(image, read) : [];
    const unfit = header && misfit(header, usual ?? header, affine, window, pixelSize, base.crs?.unit);
    if (unfit) findings.push({ kind: 'misfit', file: image, message: `${image} ${unfit}` });
    const hasImage = existing !== undefined;
    return {
      col: at.col,
      row: at.row,
      window,
      pixels,
      image,
      hasImage,
      header,
      wanted: hasImage || set.fill,
      findings,
    };
  });
  return { name: layerOf(spelling), grid, cells };
}

export function identify(folder: Folder, base: Base, { grid, all, pixelSize }: Settings): Identified {
  const { sets, notes } = findImageSets(folder, base, grid, all);
  return { layers: sets.map((set) => layerFrom(folder.dir, base, set, pixelSize?.value)), notes };
}
