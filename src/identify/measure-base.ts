import type { Choices, Settings } from '../choices/choices.ts';
import { InputError } from '../common/errors.ts';
import type { Folder } from '../folder/folder.ts';
import { readTileFacts, type TileFacts } from '../folder/tile-facts.ts';
import { type Extent, TileSize } from '../folder/tile-size.ts';
import { length, looksLikeDegrees } from '../geo/affine.ts';
import { roughly } from '../geo/decimal.ts';
import type { Base } from './cell.ts';
import { sizeFromSegments } from './layers.ts';

export interface Measured {
  readonly base: Base;
  readonly across: Extent;
  readonly down: Extent;
  /** With the tile's own CRS, whatever was chosen for its segments. */
  readonly facts: TileFacts;
}

export function tileSizeFor(folder: Folder, facts: TileFacts, settings: Settings): TileSize {
  return new TileSize(folder, { ...facts, crs: settings.crs ?? facts.crs }, () =>
    sizeFromSegments(folder, facts.tile, settings),
  );
}

/** Throws `InputError` if the tile's size cannot be told. */
export function measureBase(folder: Folder, choices: Choices): Measured {
  const facts = readTileFacts(folder.place(choices.base));
  const tileSize = tileSizeFor(folder, facts, choices);
  const unit = tileSize.base.crs?.unit;
  const typed = choices.pixelSize?.unit;
  if (typed && unit && typed !== unit) {
    throw new InputError(
      `The pixel size is in ${typed}, but ${facts.tile.file} is in ${unit}. Give it in the map's own units.`,
    );
  }
  const [across, down] = [tileSize.settle('across', choices.across), tileSize.settle('down', choices.down)];
  const { affine, file } = facts.tile;
  if (choices.pixelSize && looksLikeDegrees(affine) && choices.pixelSize.value > across.distance) {
    throw new InputError(
      `${file} seems to be in degrees, with pixels of ${roughly(length(affine.across))}. Give the pixel size in degrees too, or leave it out.`,
    );
  }
  return { facts, across, down, base: { ...tileSize.base, size: { width: across.pixels, height: down.pixels } } };
}
