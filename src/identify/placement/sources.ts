// Each kind of evidence for a picture's position, as a function that returns the positions that it supports.

import { stemOf } from '../../formats/file-types.ts';
import type { Affine } from '../../geo/affine.ts';
import { hasShapeOf } from '../../geo/fit.ts';
import { type Grid, gridLabel, squareGrid } from '../../geo/layout.ts';
import type { Base } from '../cell.ts';
import { shapeNotes, spanWindow, tilesUnder } from '../span.ts';
import { positionsGivenMatch } from './by-layer-match.ts';
import { atNamed, namedPositions, suggestedByName } from './by-name.ts';
import { atKnown, type SupportedPosition } from './candidate.ts';
import { type Clues, closestTo } from './clues.ts';
import { isOfCanvas, isSamePosition, type KnownPosition } from './known.ts';
import { copiedPositionNotice, maybeCanvasNotice, nearMatchDoubt, overruledPositionDoubt, sizeDoubt } from './notes.ts';
import { coversExactlyBase, filling, mayBeCanvas, tileWithCopiedPosition, wholeTilesNear } from './whole-tiles.ts';

type Source = (clues: Clues) => SupportedPosition[];

/** The position that stretches the picture over a span of whole tiles, starting at the base. */
function onSpan({ folder, name, size }: Clues, base: Base, span: Grid): SupportedPosition {
  const window = spanWindow(folder, base, span);
  return {
    affine: filling(base, size, window),
    restsOn: 'what was said',
    basis: `on ${gridLabel(span)} tiles from ${base.tile.name}`,
    notes: shapeNotes(name, size, base, window, span),
    base,
    id: 'span',
    reason: 'These tiles were named for it.',
  };
}

/** The position that stretches the picture over the base tile alone. */
function onBase({ size }: Clues, base: Base, reason: string): SupportedPosition {
  const basis = `on ${base.tile.name}`;
  return { affine: filling(base, size), restsOn: 'what is known', basis, notes: [], base, id: 'base', reason };
}

/** The position of a remembered picture with the same bytes, keeping any answer that the user gave for it. */
function whereBytesWere(clues: Clues, before: KnownPosition): SupportedPosition {
  const canvas = clues.known.bySize.find(
    (known) => isOfCanvas(known) && isSamePosition(known.affine, before.affine, clues.size),
  );
  const label = canvas && { label: stemOf(canvas.from) };
  return { ...atKnown(clues, before, 'The same picture lay here.'), isAnswer: before.entry?.answered, ...label };
}

/** The tiles that the user has named for the picture. */
function fromUser(clues: Clues): SupportedPosition[] {
  const { base, span } = clues.hints;
  return base && span ? [onSpan(clues, base, span)] : [];
}

/** The canvas that the picture is named after, its earlier exports, and their rivals. */
function fromName(clues: Clues): SupportedPosition[] {
  const { known, found, size } = clues;
  const { byBytes, byNewName } = known;
  // A picture whose bytes are known has not moved, so its name matters only if it has been changed to another canvas's.
  if (byBytes) return byNewName && !found ? [atNamed(clues, byNewName), whereBytesWere(clues, byBytes)] : [];
  if (found) {
    const closest = closestTo(found, size, [...known.byName, ...known.superseded]);
    return closest ? [atNamed(clues, closest)] : [];
  }
  const match = clues.onLayer ?? clues.onPreviousExport;
  return match ? positionsGivenMatch(clues, match) : namedPositions(clues);
}

/** The position in the picture's own tags or world file. */
function fromOwnPosition(clues: Clues): SupportedPosition[] {
  const { folder, position, hints, found, known, size } = clues;
  const isCorroborated = found !== undefined || known.byBytes !== undefined || known.bySize.length === 1;
  if (!position || (hints.position === 'test' && !isCorroborated)) return [];

  // GIMP keeps a GeoTIFF's tags when it scales the picture up, so the picture may still cover just that tile.
  const base = tileWithCopiedPosition(clues);
  if (base) {
    const matched = found && ((found.near !== undefined && wholeTilesNear(clues, found)) || found.affine);
    const coversOnlyBase = matched
      ? coversExactlyBase(base, matched, size)
      : hasShapeOf(size, base.tile.affine, base.size) && tilesUnder(folder, position, size, base).length <= 1;
    const notes = [copiedPositionNotice(clues, base)];
    if (coversOnlyBase) return [{ ...onBase(clues, base, 'It carries the position of this tile.'), notes }];
  }
  const reason = 'It carries this position.';
  return [{ affine: position, restsOn: 'its position', basis: 'by its own position', notes: [], id: 'own', reason }];
}

/** The position of a remembered picture with the same bytes. */
function fromBytes(clues: Clues): SupportedPosition[] {
  const { known, hints, found } = clues;
  if (!known.byBytes) return [];
  const position = whereBytesWere(clues, known.byBytes);
  if (!hints.asBefore || found) return [position];
  return [{ ...position, restsOn: 'what was said', basis: 'where it was', from: undefined, crs: undefined }];
}

/** The position of segments that bear the picture's name, when the folder does not remember cutting them. */
function onOwnLayer(affine: Affine): SupportedPosition {
  const reason = 'Its layer covers this area.';
  return { affine, restsOn: 'what is known', basis: 'where its layer is', notes: [], id: 'layer', reason };
}

/** The tile that the picture is named after, or the layer that bears its name. An exact match with the tiles is better. */
function fromSegmentNames(clues: Clues): SupportedPosition[] {
  const { hints, found } = clues;
  if (found && found.near === undefined) return [];
  if (hints.base && hints.fillsBase === 'by-its-name') return [onSpan(clues, hints.base, squareGrid(1))];
  return hints.ofLayer ? [onOwnLayer(hints.ofLayer)] : [];
}

/** Where the picture's pixels match the tiles. */
function fromTileMatch(clues: Clues): SupportedPosition[] {
  const { found, position } = clues;
  if (!found) return [];
  // Overruling a position that the picture carries is a doubt, however sure the match is.
  const overruled = position && [overruledPositionDoubt(clues, tileWithCopiedPosition(clues))];
  const reason = 'It matches the tiles here.';
  const match = { affine: found.affine, restsOn: 'its pixels', notes: overruled ?? [], id: 'match', reason } as const;
  if (found.near === undefined)
    return [{ ...match, basis: found.sibling ? `beside ${found.sibling}` : 'by an exact match with the tiles' }];
  const wholeTiles = wholeTilesNear(clues, found);
  if (wholeTiles) return [{ ...match, affine: wholeTiles, basis: 'by a near match with whole tiles' }];
  return [{ ...match, basis: 'by a near match with the tiles', notes: overruled ?? [nearMatchDoubt(clues, found)] }];
}

/** The positions of all the canvases that the picture's size fits. Those that its name resembles come first. */
export function onCanvasesOfItsSize(clues: Clues): SupportedPosition[] {
  const { bySize, byCloserName } = clues.known;
  const isResembled = ({ from }: KnownPosition): boolean => byCloserName.some((known) => known.from === from);
  const canvases = bySize.filter(isOfCanvas).sort((a, b) => Number(isResembled(b)) - Number(isResembled(a)));
  const reasonFor = (known: KnownPosition): string =>
    `It has the size of this canvas${isResembled(known) ? ', and a similar name' : ''}.`;
  return canvases.map((known) => atKnown(clues, known, reasonFor(known)));
}

/** The only canvas or export that the picture's size fits. If it is one of some numbered pieces, its place among those. */
function fromSize(clues: Clues): SupportedPosition[] {
  const { hints, known, size } = clues;
  const [only, ...others] = known.bySize;
  if (clues.pieces.length > 0) return hints.base && hints.fillsBase ? [] : suggestedByName(clues);
  if (!only || others.length > 0) return [];
  const isNamedTile = hints.base && hints.fillsBase && coversExactlyBase(hints.base, only.affine, size);
  const position = atKnown(clues, only, `It has the size of ${only.from}.`);
  return [{ ...position, notes: isNamedTile ? [] : [sizeDoubt(clues, only)] }];
}

/** The tile that the picture is to be cut for. */
function fromBase(clues: Clues): SupportedPosition[] {
  const { folder, name, size, hints } = clues;
  const { base } = hints;
  if (!base || !hints.fillsBase) return [];
  const notes = shapeNotes(name, size, base, base.size).slice(0, 1);
  if (notes.length === 0 && mayBeCanvas(folder, base, size)) notes.push(maybeCanvasNotice(clues, base));
  return [{ ...onBase(clues, base, 'It is being cut for this tile.'), notes }];
}

/** The kinds of evidence, from the strongest. A weaker kind is used only if no position from the stronger ones is left. */
export const SOURCES: readonly Source[] = [
  fromUser,
  fromName,
  fromOwnPosition,
  fromBytes,
  fromSegmentNames,
  fromTileMatch,
  fromSize,
  fromBase,
];
