import type { Evidence, SearchResults } from '../folder/known-image.ts';
import type { Query } from '../raster/match/locate.ts';
import type { ReferenceTile } from '../raster/match/reference-mosaic.ts';

export interface Question extends Query {
  readonly asks: keyof SearchResults;
  /** For `inCell`. */
  readonly scale?: string;
}

/** Questions that are asked of the same tiles. */
export interface MatchRequest {
  readonly tiles: readonly ReferenceTile[];
  readonly queries: readonly Question[];
}

export function isAnswered({ searchResults }: Evidence, { file, asks, scale }: Question): boolean {
  const known = searchResults.get(file);
  return asks === 'inCell' ? known?.inCell !== undefined && known.inCell.scale === scale : known?.[asks] !== undefined;
}
