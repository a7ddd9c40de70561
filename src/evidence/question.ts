import type { Evidence, SearchResults } from '../folder/known-image.ts';
import type { Query } from '../raster/match/locate.ts';
import type { ReferenceTile } from '../raster/match/reference-mosaic.ts';

/** A request to search for one picture. */
export interface Question extends Query {
  /** The kind of search, which is also the key that its result is stored under. */
  readonly asks: keyof SearchResults;
  /** For an `inCell` search, the scale of the comparison. A result at another scale does not answer the question. */
  readonly scale?: string;
}

/** A set of pictures to search for on the same tiles. */
export interface MatchRequest {
  readonly tiles: readonly ReferenceTile[];
  readonly queries: readonly Question[];
}

/** Whether the evidence already has the result of this search. */
export function isAnswered({ searchResults }: Evidence, { file, asks, scale }: Question): boolean {
  const known = searchResults.get(file);
  return asks === 'inCell' ? known?.inCell !== undefined && known.inCell.scale === scale : known?.[asks] !== undefined;
}
