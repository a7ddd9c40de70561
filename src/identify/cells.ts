// A layer's cells, once it is known which image is in which.

import type { Settings } from '../choices/choices.ts';
import { majority } from '../common/collections.ts';
import { unlessError } from '../common/errors.ts';
import { type Directory, tryHeader } from '../folder/directory.ts';
import type { Folder } from '../folder/folder.ts';
import { isGeoreferenced } from '../folder/gdal-view.ts';
import type { NamedImage } from '../folder/tile-names.ts';
import { extensionOf } from '../formats/file-types.ts';
import { length, sizeKey } from '../geo/affine.ts';
import { misfit } from '../geo/fit.ts';
import { cellIndex, type GridPosition, gridOf, type Layout, positionsIn, windowAt } from '../geo/layout.ts';
import { pixelsAt } from '../geo/window.ts';
import { layerOf, type NameFormat, segmentStem } from '../names/names.ts';
import type { Numbering } from '../names/schemes/scheme.ts';
import type { Base, Cell, Layer } from './cell.ts';
import { withPixelCheck } from './cell-match.ts';
import { imageFindings } from './image-findings.ts';

export interface ArrangedImages {
  readonly images: readonly NamedImage[];
  /** Each image's cell. */
  readonly positions: readonly GridPosition[];
  readonly order: Numbering;
  readonly layout: Layout;
  /** Set where the pieces lie on whole pixels. If not, each is stretched over its cell, and may not fit it. */
  readonly scale?: number;
  /** In words. */
  readonly how: string;
}

/** Two images of one cell (a JPEG and a PNG, say) go in separate layers, so that the review shows both. */
function imagesByCell({ images, positions, layout }: ArrangedImages): Map<number, string>[] {
  const sets: Map<number, string>[] = [];
  for (const [i, { file }] of images.entries()) {
    const index = cellIndex(gridOf(layout), positions[i] as GridPosition);
    const free = sets.find((set) => !set.has(index));
    if (free) free.set(index, file);
    else sets.push(new Map([[index, file]]));
  }
  return sets;
}

interface CellNaming {
  readonly nameFormat: NameFormat;
  readonly extension: string;
  /** How much finer than the base's its pixels are taken to be when no image says. */
  readonly scale: number;
  /** Whether cells with no image get files too. */
  readonly fill: boolean;
  readonly foreign?: boolean;
  readonly wholeTile?: boolean;
}

export function cellsOf(
  dir: Directory,
  base: Base,
  arranged: Pick<ArrangedImages, 'layout' | 'scale'>,
  images: ReadonlyMap<number, string>,
  naming: CellNaming,
  pixelSize?: number,
): Cell[] {
  const { layout, scale } = arranged;
  const { affine } = base.tile;
  const grid = gridOf(layout);
  const headers = new Map([...images].map(([index, file]) => [index, tryHeader(dir, file)]));
  const [usual] = majority(
    [...headers.values()].flatMap((header) => unlessError(header) ?? []),
    sizeKey,
  );
  return positionsIn(grid).map((at, index): Cell => {
    const window = windowAt(layout, at);
    const existing = images.get(index);
    const image = existing ?? `${segmentStem(naming.nameFormat, grid, at)}.${naming.extension}`;
    const read = headers.get(index);
    const header = unlessError(read);
    const unlessGiven = pixelSize === undefined ? (header ?? usual) : undefined;
    const measured = scale ? header : unlessGiven;
    const pixels = measured ?? pixelsAt(affine, window, pixelSize ?? length(affine.across) / (scale ?? naming.scale));
    const findings = read ? imageFindings(image, read) : [];
    const unfit = !scale && header && misfit(header, usual ?? header, affine, window, pixelSize, base.crs?.unit);
    if (unfit) findings.push({ kind: 'misfit', file: image, message: `${image} ${unfit}` });
    const hasImage = existing !== undefined;
    const handsOff = naming.foreign && hasImage && isGeoreferenced(dir, image);
    return {
      col: at.col,
      row: at.row,
      window,
      pixels,
      image,
      hasImage,
      header,
      wanted: hasImage || naming.fill,
      handsOff,
      mayBeThumbnail: naming.wholeTile && header && header.width < base.size.width - 1,
      findings,
    };
  });
}

export function layersOf(folder: Folder, base: Base, arranged: ArrangedImages, { all, pixelSize }: Settings): Layer[] {
  const { images, order, layout, how } = arranged;
  const model = majority(images, ({ file }) => extensionOf(file))[0] as NamedImage;
  const digits = images.reduce((least, image) => Math.min(least, image.digits ?? 0), Infinity);
  const nameFormat = { order, prefix: model.prefix, base: model.base, digits };
  const extension = model.file.slice(model.file.lastIndexOf('.') + 1);
  const grid = gridOf(layout);
  return imagesByCell(arranged).map((set, i) => {
    const naming = {
      nameFormat,
      extension,
      scale: model.scale ?? grid.columns,
      fill: all && i === 0,
      foreign: model.role !== 'segment',
      wholeTile: model.role === 'era',
    };
    return {
      name: layerOf(model),
      grid,
      how,
      cells: cellsOf(folder.dir, base, arranged, set, naming, pixelSize?.value).map((cell) =>
        withPixelCheck(folder, base, layout, nameFormat, cell),
      ),
    };
  });
}
