import type { Evidence, Looks } from '../folder/known-image.ts';
import type { GroundTile } from '../raster/match/ground.ts';
import type { Query } from '../raster/match/locate.ts';

export interface Question extends Query {
  readonly asks: keyof Looks;
  /** For `inCell`. */
  readonly scale?: string;
}

/** Questions that are asked of the same tiles. */
export interface Look {
  readonly tiles: readonly GroundTile[];
  readonly queries: readonly Question[];
}

export function isAnswered({ looks }: Evidence, { file, asks, scale }: Question): boolean {
  const known = looks.get(file);
  return asks === 'inCell' ? known?.inCell !== undefined && known.inCell.scale === scale : known?.[asks] !== undefined;
}
