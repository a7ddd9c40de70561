import type { Choices, Settings } from '../choices/choices.ts';
import { InputError } from '../common/errors.ts';
import type { Folder } from '../folder/folder.ts';
import { readTileFacts, type TileFacts } from '../folder/tile-facts.ts';
import { type Extent, TileSize } from '../folder/tile-size.ts';
import { length, looksLikeDegrees } from '../geo/affine.ts';
import { roughly } from '../geo/decimal.ts';
import type { Base } from './cell.ts';
import { sizeFromSegments } from './layers.ts';

/** A base tile, with its extent along each axis and the evidence for it. */
export interface Measured {
  readonly base: Base;
  readonly across: Extent;
  readonly down: Extent;
  /** The tile's facts with its own CRS, even if another was chosen for its segments. */
  readonly facts: TileFacts;
}

/** Prepares to measure a tile, with the CRS that the user chose and with its segments as one source of its size. */
export function tileSizeFor(folder: Folder, facts: TileFacts, settings: Settings): TileSize {
  return new TileSize(folder, { ...facts, crs: settings.crs ?? facts.crs }, () =>
    sizeFromSegments(folder, facts.tile, settings),
  );
}

/**
 * Measures the chosen base tile. Throws `InputError` if its size cannot be found, or the pixel size is in the wrong
 * unit.
 */
export function measureBase(folder: Folder, choices: Choices): Measured {
  const facts = readTileFacts(folder.place(choices.base));
  const tileSize = tileSizeFor(folder, facts, choices);
  const unit = tileSize.base.crs?.unit;
  const pixelSizeUnit = choices.pixelSize?.unit;
  if (pixelSizeUnit && unit && pixelSizeUnit !== unit) {
    throw new InputError(
      `The pixel size is in ${pixelSizeUnit}, but ${facts.tile.file} is in ${unit}. Give it in the map's own units.`,
    );
  }
  const across = tileSize.settle('across', choices.across);
  const down = tileSize.settle('down', choices.down);
  const { affine, file } = facts.tile;
  if (choices.pixelSize && looksLikeDegrees(affine) && choices.pixelSize.value > across.distance) {
    throw new InputError(
      `${file} seems to be in degrees, with pixels of ${roughly(length(affine.across))}. Give the pixel size in degrees too, or leave it out.`,
    );
  }
  return { facts, across, down, base: { ...tileSize.base, size: { width: across.pixels, height: down.pixels } } };
}
