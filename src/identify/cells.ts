// Builds a layer's cells, once it is known which image is in which cell.

import type { Settings } from '../choices/choices.ts';
import { isDefined, majority } from '../common/collections.ts';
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

/** The images of one layer, each with its cell in a layout of the tile. */
export interface ArrangedImages {
  readonly images: readonly NamedImage[];
  /** The cell of each image, in the order of `images`. */
  readonly positions: readonly GridPosition[];
  readonly order: Numbering;
  readonly layout: Layout;
  /**
   * The images' scale, if they were cut on whole pixels. If it is undefined, each image is stretched over its cell,
   * and may not fit it.
   */
  readonly scale?: number;
  /** How the images were identified, as text for the review. */
  readonly how: string;
}

/**
 * One map from cell index to file name for each layer. Two images of one cell (a JPEG and a PNG, say) go in separate
 * layers, so that the review shows both.
 */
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

/** How to name and treat a layer's cells, including those that have no image. */
interface CellNaming {
  readonly nameFormat: NameFormat;
  readonly extension: string;
  /** The image pixels per tile pixel to assume when no image or option gives a size. */
  readonly scale: number;
  /** Whether cells with no image get files too. */
  readonly fill: boolean;
  /** True if another program named the images. */
  readonly foreign?: boolean;
  /** True if the image is named after the whole tile. */
  readonly wholeTile?: boolean;
}

/** Every cell of a layout, row by row. `images` maps the index of a cell to its image, if it has one. */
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
  const [commonestSize] = majority(
    [...headers.values()].map((header) => unlessError(header)).filter(isDefined),
    sizeKey,
  );
  return positionsIn(grid).map((at, index): Cell => {
    const window = windowAt(layout, at);
    const existing = images.get(index);
    const image = existing ?? `${segmentStem(naming.nameFormat, grid, at)}.${naming.extension}`;
    const headerOrError = headers.get(index);
    const header = unlessError(headerOrError);
    const ownOrSiblingSize = pixelSize === undefined ? (header ?? commonestSize) : undefined;
    const sizeFromImages = scale ? header : ownOrSiblingSize;
    const pixels =
      sizeFromImages ?? pixelsAt(affine, window, pixelSize ?? length(affine.across) / (scale ?? naming.scale));
    const findings = headerOrError ? imageFindings(image, headerOrError) : [];
    const misfitReason =
      !scale && header && misfit(header, commonestSize ?? header, affine, window, pixelSize, base.crs?.unit);
    if (misfitReason) findings.push({ kind: 'misfit', file: image, message: `${image} ${misfitReason}` });
    const hasImage = existing !== undefined;
    const isExternallyPlaced = naming.foreign && hasImage && isGeoreferenced(dir, image);
    return {
      col: at.col,
      row: at.row,
      window,
      pixels,
      image,
      hasImage,
      header,
      wanted: hasImage || naming.fill,
      isExternallyPlaced,
      mayBeThumbnail: naming.wholeTile && header && header.width < base.size.width - 1,
      findings,
    };
  });
}

/** The layers that some arranged images make: one, or more if a cell has several images. */
export function layersOf(folder: Folder, base: Base, arranged: ArrangedImages, { all, pixelSize }: Settings): Layer[] {
  const { images, order, layout, how } = arranged;
  const typicalImage = majority(images, ({ file }) => extensionOf(file))[0] as NamedImage;
  const digits = images.reduce((least, image) => Math.min(least, image.digits ?? 0), Infinity);
  const nameFormat = { order, prefix: typicalImage.prefix, base: typicalImage.base, digits };
  const extension = typicalImage.file.slice(typicalImage.file.lastIndexOf('.') + 1);
  const grid = gridOf(layout);
  return imagesByCell(arranged).map((set, i) => {
    const naming = {
      nameFormat,
      extension,
      scale: typicalImage.scale ?? grid.columns,
      fill: all && i === 0,
      foreign: typicalImage.role !== 'segment',
      wholeTile: typicalImage.role === 'era',
    };
    return {
      name: layerOf(typicalImage),
      grid,
      how,
      cells: cellsOf(folder.dir, base, arranged, set, naming, pixelSize?.value).map((cell) =>
        withPixelCheck(folder, base, layout, nameFormat, cell),
      ),
    };
  });
}
