// Weighs a picture's name against a match with a layer that is on the map, or with its own previous export.
// Such a match is weaker evidence than the tiles, since the user may have moved the old photo in the editor.

import { type Affine, length } from '../../geo/affine.ts';
import { footprintOverlap } from '../../geo/footprint.ts';
import type { PixelMatch } from '../../geo/pixel-match.ts';
import { atNamed, namedPositions, notesOnName, onRelatedCanvases, suggestedByName } from './by-name.ts';
import { atKnown, type SupportedPosition } from './candidate.ts';
import { type Clues, closestTo, contradicts } from './clues.ts';
import { isNameConclusive, isOfCanvas, isSamePosition, isShrunk } from './known.ts';
import { pixelSizeAt } from './notes.ts';

/** Fitting an old photo more closely changes its scale by less than this factor. Resizing a canvas changes it by 2 or more. */
const MAX_REFIT = 1.4;

function hasSimilarScale(a: Affine, b: Affine): boolean {
  const ratio = length(a.across) / length(b.across);
  return Math.max(ratio, 1 / ratio) < MAX_REFIT;
}

/** The position of the match itself, which always needs confirming. */
function atMatch(clues: Clues, { affine }: PixelMatch): SupportedPosition {
  const source = clues.onLayer ? 'a layer that is on the map' : 'its previous export';
  return {
    affine,
    restsOn: 'its pixels',
    basis: `by matching ${clues.onLayer ? 'a layer' : source}`,
    notes: [],
    id: 'match',
    reason: `It matches ${source} here.`,
    phrase: `where they match, at ${pixelSizeAt(clues, affine)} a pixel`,
    concern: {
      kind: 'near-match',
      cause: `${clues.name} does not show the tiles. It matches ${source}, but the old photo may have been moved since.`,
      advice: 'Check it in QGIS, or export the whole of a canvas that covers this area.',
    },
  };
}

/** The known position that the match confirms, or undefined if none covers most of the same area. */
function confirmedBy(clues: Clues, match: PixelMatch): SupportedPosition | undefined {
  const { folder, known, name, size } = clues;
  const isExactAt = (affine: Affine): boolean => match.near === undefined && !contradicts(folder, match, affine, size);
  const named = [...known.byName, ...known.superseded];
  const sameSize = known.bySize.filter((each) => isOfCanvas(each) || each.from === name);
  const positions = [...named, ...sameSize].map((each) => {
    // With no canvas, it may be a crop that has moved, or the next tile's painting with much the same outline.
    const isCertain = [each, ...known.byName].some(isOfCanvas) || isExactAt(each.affine);
    const position = named.includes(each) ? atNamed(clues, each) : atKnown(clues, each, 'Its pixels match here.');
    return { ...position, notes: isCertain ? [] : notesOnName(clues, each) };
  });
  const suggested = [...suggestedByName(clues), ...onRelatedCanvases(clues)].map((position) => ({
    ...position,
    concern: undefined,
    isUnlikely: false,
  }));
  const closest = closestTo(match, size, [...positions, ...suggested]);
  const shared = footprintOverlap({ ...size, geoTransform: match.affine }, { ...size, geoTransform: closest?.affine });
  return shared.isMostOfBoth ? closest : undefined;
}

/** The positions that are left once a match with a layer or with the previous export has been weighed against the name. */
export function positionsGivenMatch(clues: Clues, match: PixelMatch): SupportedPosition[] {
  const { folder, known, size, previous, onLayer } = clues;
  const named = namedPositions(clues);
  const [stated] = known.byName;
  const confirmed = confirmedBy(clues, match);

  const isStated = confirmed !== undefined && known.byName.some(({ affine }) => affine === confirmed.affine);
  // Two matches are too weak to rule out a rival name. The previous export may have been placed by the same misleading
  // name, and a near match may be with a look-alike, such as the same railway line at the next station.
  const isWeak = previous ? !previous.answered : match.near !== undefined;
  if (isStated) return isWeak ? [...suggestedByName(clues), confirmed] : [confirmed];

  const mayHaveMoved = stated && hasSimilarScale(match.affine, stated.affine) && (isNameConclusive(known) || !onLayer);
  if (mayHaveMoved) {
    // The photo has just been moved on its canvas, unless the match falls exactly on another canvas.
    const fallsOnAnother = confirmed && !contradicts(folder, match, confirmed.affine, size);
    if (!fallsOnAnother) return named;
    return named.some(({ id }) => id === confirmed.id) || !isNameConclusive(known)
      ? [confirmed]
      : [confirmed, ...named];
  }
  // A match with a layer can be false, so it does not silently overrule a name that points to other canvases.
  const isOnlyOfItsSize =
    confirmed && ![...known.superseded, ...named].some(({ affine }) => isSamePosition(affine, confirmed.affine, size));
  const hasCanvasName = [...known.byName, ...known.byCloserName].some((each) => isOfCanvas(each) && !isShrunk(each));
  if (confirmed) return isOnlyOfItsSize && hasCanvasName ? [confirmed, ...named] : [confirmed];
  // The match explains a picture that is smaller than its canvas as a crop, so only the other names remain as rivals.
  const isExplained = stated === undefined || isShrunk(stated);
  return [atMatch(clues, match), ...(isExplained ? [] : named)];
}
