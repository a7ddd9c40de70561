// What the user can do about a message. `cli/remedies.ts` words each with flags, and `wizard/remedies.ts` with keys.

export const REMEDIES = [
  // Where a picture lies.
  'say-tiles',
  'say-tiles-or-pixel-size',
  'drop-pixel-size',
  'count-tiles',
  'check-tile-count',
  // How some pieces make up their tile.
  'give-divisor',
  'give-pixel-size',
  'give-order',
  'give-layout',
  'say-one-tile',
  'give-pattern',
  'name-base',
  'name-neighbour',
  'set-crs',
  'use-origin',
  'check-with-origin',
  // Cutting, and the canvas.
  'name-picture',
  'other-layer',
  'larger-pieces',
  'other-format',
  'other-name',
  // Folders.
  'name-tiles-folder',
  'find-tiles',
  'work-there',
  // Other work.
  'update',
  'place',
  'batch',
  'check',
  'undo',
  'force-undo',
  'prune',
  'take-in',
  'see-set-aside',
] as const;

export interface Remedy {
  readonly to: (typeof REMEDIES)[number];
  /** The file or the value that it is to be done with. */
  readonly with?: string;
}

export interface Message {
  /** For people, and may change. It names no flag and no key. */
  readonly message: string;
  readonly remedy?: Remedy;
}

/** A sentence for each remedy, given its `with` and what the front end has to offer. It may be empty. */
export type Wording<Offers> = Record<Remedy['to'], (value: string, offers: Offers) => string>;

export function withRemedy<Offers>({ message, remedy }: Message, wording: Wording<Offers>, offers: Offers): string {
  const advice = remedy && wording[remedy.to](remedy.with ?? '', offers);
  return advice ? `${message} ${advice}` : message;
}
