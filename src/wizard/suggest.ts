// The answer that each step opens on, and why.
import { unique } from '../common/collections.ts';
import { InputError, orNothing } from '../common/errors.ts';
import { count } from '../common/text.ts';
import { length } from '../geo/affine.ts';
import { roughly } from '../geo/decimal.ts';
import { type Atlas, type Axis, atlasOf, nearest, SIDES } from '../geo/neighbours.ts';
import type { Base } from '../plan/base.ts';
import type { Folder } from '../plan/folder.ts';
import { cutDivisor, findLayers, USUAL_DIVISOR } from '../plan/layers.ts';
import type { TilePlan } from '../plan/plan.ts';
import type { Measured, Surveyor } from '../plan/steps.ts';
import type { PlacedTile, Tile } from '../plan/tile.ts';
import { BESIDE, dimensions, measure } from '../plan/wording.ts';
import type { Suggestion } from './state.ts';

/** Looking among the first few tiles spares reading 10,000 world files before the list can be shown. */
const FIRST_FEW = 256;

function withNeighbours(atlas: Atlas<PlacedTile>, anySide: boolean): PlacedTile | undefined {
  return atlas.tiles.find(({ affine }) => {
    const { right, left, down, up } = nearest(affine, atlas);
    return anySide ? (right ?? left) && (down ?? up) : right && down;
  });
}

export function suggestBase(folder: Folder, waiting: readonly Tile[], cutting: boolean): { best?: Tile; why: string } {
  const readable = (tile: Tile): boolean => !(folder.tryPlace(tile) instanceof InputError);
  const uncut = cutting
    ? folder.tiles.find((tile) => tile.image && folder.imagesOf(tile).length === 0 && readable(tile))
    : undefined;
  if (uncut) return { best: uncut, why: 'it has an image and no segment images yet' };
  const first = waiting.find(readable);
  if (first) return { best: first, why: 'the first tile whose segment images lack world files' };
  const few = atlasOf(folder.tiles.slice(0, FIRST_FEW).flatMap((tile) => orNothing(folder.tryPlace(tile)) ?? []));
  const found = withNeighbours(few, false) ?? withNeighbours(folder.atlas, false) ?? withNeighbours(folder.atlas, true);
  const best = folder.tiles.find(({ name }) => name === found?.name);
  if (best) return { best, why: 'no images are waiting, and it has both neighbours' };
  return { best: folder.tiles.find(readable), why: 'the first readable tile; none has both neighbours' };
}

export function whyNeighbour(surveyor: Surveyor, axis: Axis, best: Measured | undefined): string {
  if (!best || best.doubt) return surveyor.whyUnknown(axis, best?.doubt);
  const [forward] = SIDES[axis];
  if (best.source === 'image')
    return `Suggested: the image's own size, as no tile here is next to the base on this axis.`;
  const { side, tile } = best.source;
  const instead = side === forward ? '' : `none adjoins ${BESIDE[forward]} it, but `;
  return `Suggested: ${tile.name}, as ${instead}its coordinates put it directly ${BESIDE[side]} the base.`;
}

export function suggestDivisor(folder: Folder, base: Base, cutting: boolean): Suggestion {
  const usual = { text: String(USUAL_DIVISOR), value: USUAL_DIVISOR };
  if (cutting) {
    const value = cutDivisor(folder, base.tile);
    return {
      text: String(value),
      value,
      why: value === USUAL_DIVISOR ? 'the usual grid' : "as the tile's other layers have",
    };
  }
  const { layers, doubts, notices } = findLayers(folder, base, undefined, false);
  const images = layers.reduce((sum, layer) => sum + layer.images.size, 0);
  const [value = USUAL_DIVISOR, ...others] = unique(layers.map(({ divisor }) => divisor));
  if (images === 0) return { ...usual, why: 'the usual grid; there are no segment images to say otherwise' };
  if (others.length > 0)
    return {
      text: 'all',
      why: `the images' names give ${[value, ...others].join(' and ')}; type one to write only that grid`,
    };
  const guessed = [...doubts, ...notices].some(({ code }) => code === 'divisor-guessed');
  if (guessed) return { text: String(value), why: 'a guess from the highest column and row, as the names give none' };
  return { text: String(value), value, why: `from the names of ${count(images, 'segment image')}` };
}

/** `plan` is the tile planned with no pixel size given. */
export function suggestPixelSize({ sheets, crs, cut }: TilePlan): Suggestion {
  const typical = sheets.flatMap(({ segments }) => segments.find(({ header }) => header) ?? segments.slice(0, 1));
  const sizes = unique(typical.map(({ affine }) => roughly(length(affine.across))));
  const [text = '', second] = sizes;
  if (second)
    return { text: 'measured', why: `each layer has its own (${sizes.join(', ')}); a size typed here applies to all` };
  const header = typical.find((segment) => segment.header)?.header;
  if (header)
    return {
      text,
      why: cut
        ? `each segment will be ${dimensions(header)} pixels`
        : `measured from the segment images (${dimensions(header)} pixels)`,
    };
  const base = length(sheets[0]?.grid.base.across ?? { x: 0, y: 0 });
  return {
    text,
    why: `the base's ${measure(base, crs?.unit)} ÷ ${roughly(base / Number(text), 3)}, with no segment image to measure`,
  };
}
