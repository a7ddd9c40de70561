// Where an export lies. This is the one place that decides it, for `update`, `place`, `cut`, `check` and the wizard.

import { stemOf } from '../../formats/file-types.ts';
import type { Deed } from '../../formats/memory-entry.ts';
import { type Affine, offset } from '../../geo/affine.ts';
import { sharedGround } from '../../geo/cover.ts';
import { hasShapeOf } from '../../geo/fit.ts';
import { type Grid, gridLabel, squareGrid } from '../../geo/layout.ts';
import type { Sighting } from '../../geo/sighting.ts';
import type { Note } from '../../notes/notes.ts';
import type { Base } from '../cell.ts';
import { shapeNotes, spanWindow, tilesUnder } from '../span.ts';
import type { Candidate, PositionQuestion } from './candidate.ts';
import { type Clues, contradicts } from './clues.ts';
import { isOfCanvas, isShrunk, type KnownGround } from './known.ts';
import * as say from './notes.ts';
import { layerOffsetDoubts } from './trimmed-layer.ts';
import { filling, fillsJust, mayBeCanvas, tileCopied, wholeTilesNear } from './whole-tiles.ts';

export interface Whereabouts {
  readonly affine: Affine;
  readonly restsOn: 'what was said' | 'what is known' | 'its position' | 'its pixels';
  /** The same in a mapper's words. It follows "Placed". */
  readonly basis: string;
  /** Its doubts and notices. */
  readonly notes: readonly Note[];
  /** Set if it covers whole tiles, from this one. */
  readonly base?: Base;
  /** The canvas or export that its ground is known from. */
  readonly from?: string;
  /** One that had to be given for that. */
  readonly crs?: string;
  /** The candidate that is used. */
  readonly chosen?: Candidate;
  /** Set if two or more positions fit. */
  readonly question?: PositionQuestion;
  /** What the folder's memory keeps of the picture besides its position, to help place the next export of its name. */
  readonly toRemember?: Pick<Deed, 'answered' | 'thumbnail'>;
}

interface GroundRule {
  readonly name: string;
  readonly example: string;
  ground(clues: Clues): Whereabouts | false | undefined;
}

function asKnown({ name }: Clues, known: KnownGround, notes: readonly Note[] = []): Whereabouts {
  const { affine, from, entry } = known;
  const ofExport = from === name ? 'where it was' : `where ${from} is`;
  const basis = isOfCanvas(known) ? `where the canvas ${stemOf(from)} is` : ofExport;
  return { affine, restsOn: 'what is known', basis, notes, from, crs: entry?.how?.crs };
}

function asSaid({ folder, name, size }: Clues, base: Base, span: Grid): Whereabouts {
  const window = spanWindow(folder, base, span);
  return {
    affine: filling(base, size, window),
    restsOn: 'what was said',
    basis: `on ${gridLabel(span)} tiles from ${base.tile.name}`,
    notes: shapeNotes(name, size, base, window, span),
    base,
  };
}

/** Pixels that overrule a position are a doubt, however sure they are. */
function asSeen(clues: Clues, affine: Affine, basis: string, notes: readonly Note[] = []): Whereabouts {
  const overruled = clues.position && [say.positionDoubt(clues, tileCopied(clues))];
  return { affine, restsOn: 'its pixels', basis, notes: overruled ?? notes };
}

function isRuledOut({ folder, seen, size }: Clues, affine: Affine): boolean {
  return seen !== undefined && contradicts(folder, seen, affine, size);
}

function closestTo({ affine }: Sighting, { size }: Clues, grounds: readonly KnownGround[]): KnownGround | undefined {
  const away = (known: KnownGround): number => offset(affine, known.affine, size).units;
  return grounds.toSorted((a, b) => away(a) - away(b))[0];
}

/** Its name is gone by only where no pixels speak, and its bytes are not known. */
function groundsByName({ known, seen }: Clues): readonly KnownGround[] {
  return seen || known.byBytes ? [] : known.byName;
}

/** A position that is only to be tested needs something else that agrees with it. */
function usablePosition({ position, said, seen, known }: Clues): Affine | undefined {
  return said.position === 'heed' || seen || known.byBytes || known.bySize.length === 1 ? position : undefined;
}

/** The first that gives a ground decides. The examples are among the tiles A-1 to B-2, which the canvas Station joins. */
export const GROUND_RULES: readonly GroundRule[] = [
  {
    name: 'its tiles were named',
    example: 'K1942.jpg, with a base and a span',
    ground: (clues) => clues.said.base && clues.said.span && asSaid(clues, clues.said.base, clues.said.span),
  },
  {
    name: 'it was renamed after another canvas',
    example: 'Yard 1942.jpg, which was Station 1942.jpg, and is covered',
    ground(clues) {
      const { byBytes, byNewName } = clues.known;
      if (!byBytes || !byNewName || clues.seen) return undefined;
      return asKnown(clues, byNewName, [say.twoGroundsDoubt(clues, byNewName, byBytes)]);
    },
  },
  {
    name: 'it is to stay where it was',
    example: 'K1942.jpg, unchanged since it was cut, but for its name or some lost segments',
    ground({ said, seen, known: { byBytes } }) {
      const before = said.asBefore && !seen ? byBytes : undefined;
      return before && { affine: before.affine, restsOn: 'what was said', basis: 'where it was', notes: [] };
    },
  },
  {
    name: 'the tiles bear out its name',
    example: 'Station 1942.jpg, with some of the canvas showing',
    ground(clues) {
      const { seen, known } = clues;
      const named = seen && !known.byBytes && closestTo(seen, clues, [...known.byName, ...known.superseded]);
      return named && !isRuledOut(clues, named.affine) && asKnown(clues, named);
    },
  },
  {
    name: 'a layer bears out a known ground',
    example: 'Station 1942.jpg, touched up after Station was made again elsewhere',
    ground(clues) {
      const { folder, name, onLayer, seen, known, size } = clues;
      if (!onLayer || seen) return undefined;
      const ofItsSize = known.bySize.filter((each) => isOfCanvas(each) || each.from === name);
      const closest = closestTo(onLayer, clues, [...known.byName, ...known.superseded, ...ofItsSize]);
      // The old photo may have been moved a little since, so most of the ground is enough.
      const shared = sharedGround({ ...size, ground: onLayer.affine }, { ...size, ground: closest?.affine });
      if (!closest || !shared.isMostOfBoth) return undefined;
      // With no canvas, it may as well be a crop that has moved, or the next tile's painting with much the same outline.
      const hasCanvas = [closest, ...known.byName].some(isOfCanvas);
      const isExact = onLayer.near === undefined && !contradicts(folder, onLayer, closest.affine, size);
      return asKnown(clues, closest, hasCanvas || isExact ? [] : say.nameNotes(clues, closest));
    },
  },
  {
    name: 'only a layer shows it',
    example: 'Station 1942 west.jpg, cropped from Station 1942.jpg',
    ground(clues) {
      const { onLayer, seen } = clues;
      if (!onLayer || seen) return undefined;
      const notes = [say.layerDoubt(clues, onLayer)];
      return { affine: onLayer.affine, restsOn: 'its pixels', basis: 'by matching a layer', notes };
    },
  },
  {
    name: 'its name gives two grounds',
    example: 'Station 1942.jpg, painted anew after Station was made again elsewhere',
    ground(clues) {
      const [taken, other] = groundsByName(clues);
      return taken && other && asKnown(clues, taken, [say.twoGroundsDoubt(clues, taken, other)]);
    },
  },
  {
    name: 'it is smaller than its canvas',
    example: 'Station 1942.jpg, at half size',
    ground(clues) {
      const [taken] = groundsByName(clues);
      if (!taken || !isShrunk(taken)) return undefined;
      return asKnown(clues, taken, [say.shrunkNote(clues, taken), ...say.nameNotes(clues, taken)]);
    },
  },
  {
    name: 'its name gives one ground',
    example: 'Station 1942.jpg, covered by an old photo',
    ground(clues) {
      const [taken] = groundsByName(clues);
      return taken && asKnown(clues, taken, say.nameNotes(clues, taken));
    },
  },
  {
    name: "it carries a tile's position, at another size",
    example: 'K1942.tif, which GIMP scaled up from the GeoTIFF of B-2',
    ground(clues) {
      const { folder, seen, size } = clues;
      const [base, position] = [tileCopied(clues), usablePosition(clues)];
      if (!base || !position) return undefined;
      const fillsIt = seen
        ? fillsJust(base, (seen.near !== undefined && wholeTilesNear(clues, seen)) || seen.affine, size)
        : hasShapeOf(size, base.tile.affine, base.size) && tilesUnder(folder, position, size, base).length <= 1;
      const notes = [say.copiedNotice(clues, base)];
      return (
        fillsIt && { affine: filling(base, size), restsOn: 'what is known', basis: `on ${base.tile.name}`, notes, base }
      );
    },
  },
  {
    name: 'it carries a position',
    example: 'K1942.tif, from QGIS’s georeferencer',
    ground(clues) {
      const affine = usablePosition(clues);
      if (!affine || isRuledOut(clues, affine)) return undefined;
      return { affine, restsOn: 'its position', basis: 'by its own position', notes: [] };
    },
  },
  {
    name: 'its very bytes are known',
    example: 'K1943.jpg, which was K1942.jpg',
    ground(clues) {
      const { byBytes } = clues.known;
      return byBytes && !isRuledOut(clues, byBytes.affine) && asKnown(clues, byBytes);
    },
  },
  {
    name: 'the tiles show it exactly',
    example: 'yard.jpg, cropped from A-1',
    ground(clues) {
      const { seen } = clues;
      if (!seen || seen.near !== undefined) return undefined;
      return asSeen(clues, seen.affine, seen.fellow ? `beside ${seen.fellow}` : 'by an exact match with the tiles');
    },
  },
  {
    name: 'it is named after a tile',
    example: 'K1942-A-1.jpg',
    ground(clues) {
      const { base, fillsBase } = clues.said;
      return base && fillsBase === 'by-its-name' && asSaid(clues, base, squareGrid(1));
    },
  },
  {
    name: 'its layer has its size',
    example: 'K1942.jpg, beside segments of K1942 that nothing is remembered of',
    ground(clues) {
      const affine = clues.said.ofLayer;
      if (!affine || isRuledOut(clues, affine)) return undefined;
      return { affine, restsOn: 'what is known', basis: 'where its layer is', notes: [] };
    },
  },
  {
    name: 'the tiles show it nearly, as whole tiles',
    example: 'K1942.jpg, another year’s photo of just A-1 and B-1',
    ground(clues) {
      const whole = clues.seen && wholeTilesNear(clues, clues.seen);
      return whole && asSeen(clues, whole, 'by a near match with whole tiles');
    },
  },
  {
    name: 'the tiles show it nearly',
    example: 'yard 1942.jpg, another year’s photo of part of A-1',
    ground(clues) {
      const { seen } = clues;
      return seen && asSeen(clues, seen.affine, 'by a near match with the tiles', [say.nearDoubt(clues, seen)]);
    },
  },
  {
    name: 'only one ground has its size',
    example: 'K1942.jpg, covered, with the size of Station',
    ground(clues) {
      const { said, known, size } = clues;
      const [only, other] = known.bySize;
      if (!only || other) return undefined;
      const isBase = said.base && said.fillsBase && fillsJust(said.base, only.affine, size);
      return asKnown(clues, only, isBase ? [] : [say.sizeDoubt(clues, only)]);
    },
  },
  {
    name: 'a base was named',
    example: 'K1942.jpg, covered, to be cut for B-2',
    ground(clues) {
      const { folder, name, size, said } = clues;
      const { base } = said;
      if (!base || !said.fillsBase) return undefined;
      const [stretched] = shapeNotes(name, size, base, base.size);
      const note = stretched ?? (mayBeCanvas(folder, base, size) && say.maybeCanvasNotice(clues, base));
      const notes = note ? [note] : [];
      return { affine: filling(base, size), restsOn: 'what is known', basis: `on ${base.tile.name}`, notes, base };
    },
  },
];

/** Once its pixels have been looked at: `nextLookAt` says how. */
export function whereaboutsOf(clues: Clues): Whereabouts | undefined {
  for (const rule of GROUND_RULES) {
    const ground = rule.ground(clues) || undefined;
    if (ground?.from !== undefined && !clues.seen && !clues.known.byBytes)
      return { ...ground, notes: [...layerOffsetDoubts(clues.picture), ...ground.notes] };
    if (ground) return ground;
  }
  return undefined;
}

/** The canvases that a picture with no placement could be of, going by its size alone. Undefined unless there are several. */
export function questionBySize({ known, size }: Clues): PositionQuestion | undefined {
  const candidates = known.bySize.filter(isOfCanvas).map(({ affine, from, entry, scale }) => ({
    id: `${from} ${entry?.write}`,
    label: stemOf(from),
    reason: 'It has the size of this canvas.',
    scale,
    geoTransform: affine,
    size,
  }));
  return candidates.length > 1 ? { candidates } : undefined;
}
