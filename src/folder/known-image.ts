// What is known about one image: its role, and the results of matching its pixels. The wizard and all plans use this.
import type { Thumbnail } from '../formats/thumbnail.ts';
import type { PixelMatch } from '../geo/pixel-match.ts';
import type { Role } from './roles.ts';

/** The result of one search for an image's position by matching its pixels. */
export interface SearchResult {
  /** Where the image was found. Undefined if it was not found. */
  readonly found?: PixelMatch;
  /** If the search was given guesses at the position, the label of the one that proved right. */
  readonly guessed?: string;
  /** Set if the image was not placed because it is rotated: the angle, in degrees. */
  readonly turn?: number;
  /** True if the image was not placed because it matches in more than one place. */
  readonly repeats?: boolean;
  /** A small copy of the image, if the search was asked for one. */
  readonly thumbnail?: Thumbnail;
  /** A complete message that says why the image cannot be decoded, if it cannot. */
  readonly damage?: string;
  /** Set if the search was made in this run, and should be saved in the folder's memory under this key. */
  readonly fresh?: { readonly key: () => string; readonly identity?: string };
}

/** The result of each kind of search that has been made for one image. */
export interface SearchResults {
  /** A search on and around the tile that the image is named after. */
  readonly asPiece?: SearchResult;
  /** A search on all the tiles. */
  readonly anywhere?: SearchResult;
  /** A quick search on the tiles around the position that the image's name implies, in case they contradict the name. */
  readonly quickly?: SearchResult;
  /** A search on the existing layers that the image may have been cropped from. */
  readonly onLayers?: SearchResult;
  /** A comparison of a segment with its own cell. It is valid only for the `scale` at which it was made. */
  readonly inCell?: SearchResult & { readonly scale?: string };
}

/** The best result of searching the tiles for an image: the quick search if it found the image, or else the full one. */
export function onTiles({ quickly, anywhere }: SearchResults): SearchResult | undefined {
  return quickly?.found ? quickly : (anywhere ?? quickly);
}

/** The thumbnail that a search of the tiles has made of an image, if any has. */
export function thumbnailIn({ quickly, anywhere }: SearchResults): Thumbnail | undefined {
  return quickly?.thumbnail ?? anywhere?.thumbnail;
}

/** The results of all the pixel matching that has been done so far. */
export interface Evidence {
  /** The results for each image, keyed by its path. */
  readonly searchResults: ReadonlyMap<string, SearchResults>;
  /** Why pixel matching is unavailable, once an attempt has shown that it is. */
  readonly cannotMatch?: string;
}

export const NO_EVIDENCE: Evidence = { searchResults: new Map() };

export interface KnownImage extends SearchResults {
  readonly file: string;
  readonly role: Role;
  /** The name of the rule in `ROLE_RULES` that gave the image its role. */
  readonly rule: string;
  /** Whether the image has a world file, or holds a position itself as a GeoTIFF does. */
  readonly hasPosition: boolean;
}
