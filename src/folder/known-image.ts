// What is known of one image, which is all that the wizard, `check` and the plans go by.
import type { Thumbnail } from '../formats/thumbnail.ts';
import type { Sighting } from '../geo/sighting.ts';
import type { Role } from './roles.ts';

/** One look at an image's pixels. It has no sighting if the image was looked for and not found. */
export interface Looked {
  readonly seen?: Sighting;
  /** The label of the guess that proved right, if one did. */
  readonly guessed?: string;
  /** Why it was not found: it is turned by so many degrees, or its ground appears twice. */
  readonly turn?: number;
  readonly repeats?: boolean;
  /** A small copy of the image, if the search was asked for one. */
  readonly thumbnail?: Thumbnail;
  /** Why it cannot be decoded, in a whole message. */
  readonly damage?: string;
  /** Set if the search has just been made, and is worth remembering. */
  readonly fresh?: { readonly key: () => string; readonly identity?: string };
}

/** An answer for each question that has been asked of an image's pixels. */
export interface Looks {
  /** Where is it, on and around the tile that it is named after? */
  readonly asPiece?: Looked;
  /** Where is it, on any tile? */
  readonly anywhere?: Looked;
  /** Do the tiles about the ground that its name gives say otherwise? */
  readonly quickly?: Looked;
  /** Where is it, on the layers that it may have been cropped from? */
  readonly onLayers?: Looked;
  /** Is it in its cell? That is asked at one scale, and says nothing if the image is later taken to have another. */
  readonly inCell?: Looked & { readonly scale?: string };
}

/** The most telling look for the whole picture on the tiles. */
export function onTiles({ quickly, anywhere }: Looks): Looked | undefined {
  return quickly?.seen ? quickly : (anywhere ?? quickly);
}

/** The thumbnail that a search of the tiles has made of an image, if any has. */
export function thumbnailIn({ quickly, anywhere }: Looks): Thumbnail | undefined {
  return quickly?.thumbnail ?? anywhere?.thumbnail;
}

/** What pixels have shown so far. */
export interface Evidence {
  /** By the image's path. */
  readonly looks: ReadonlyMap<string, Looks>;
  /** Why no pixels can be looked at, once that has been found. */
  readonly cannotLook?: string;
}

export const NO_EVIDENCE: Evidence = { looks: new Map() };

export interface KnownImage extends Looks {
  readonly file: string;
  readonly role: Role;
  /** The name of the rule that gave it that role. */
  readonly rule: string;
  /** It has a world file, or a position of its own. */
  readonly hasPosition: boolean;
}
