// Compares a picture with the segments that have its name, when the memory has no entry for them.

import type { Settings } from '../../choices/choices.ts';
import { InputError, unlessError } from '../../common/errors.ts';
import type { Watch } from '../../common/progress.ts';
import type { EntryWithFiles } from '../../disk/add-to-history.ts';
import type { PixelMatcher } from '../../evidence/pixel-matcher.ts';
import { headerOf } from '../../folder/directory.ts';
import type { How } from '../../formats/memory-entry.ts';
import type { VrtSource } from '../../formats/vrt-write.ts';
import { type Affine, length, offset } from '../../geo/affine.ts';
import { roughly } from '../../geo/decimal.ts';
import { sameGrid } from '../../geo/layout.ts';
import type { Placement } from '../../identify/placement/placement.ts';
import { groupBySeverity, type Note } from '../../notes/notes.ts';
import { type Answer, answerFor, findPlacements, givenSpan } from '../exports/find-placement.ts';
import {
  filesOfSegments,
  isNewerThanLayer,
  placedSegments,
  segmentsOn,
  showsSame,
  type UnrecordedLayer,
} from '../exports/unrecorded-layers.ts';
import { historyEntryFor } from '../history-entries.ts';
import type { TilesPlan } from '../plan.ts';
import { commonestOrigin } from '../segments/origins.ts';
import { positionAroundLayer, positionAsWholeLayer } from './layer-position.ts';
import type { ForgottenSegments } from './picture-record.ts';

/** How a picture compares with its segments. If no field is set, nothing can be told and nothing is done. */
export interface LayerComparison {
  /** The segments show this very picture, and this is the history entry to remember that by. */
  readonly recovered?: EntryWithFiles;
  /** The picture is to be cut: in place of some segments, or else as an addition to the layer. */
  readonly due?: { readonly placement: Placement; readonly replaces?: ForgottenSegments };
  readonly notice?: Note;
}

/** The choices that these segments seem to have been cut with. `batch` is the plan of all the folder's segments. */
function howItWasCut(batch: TilesPlan, settings: Settings, layer: string, segments: readonly VrtSource[]): How {
  const images = new Set(segments.map(({ image }) => image));
  const origin = commonestOrigin(batch.tiles, settings.origin, ({ image }) => images.has(image));
  const format = (['png', 'tif'] as const).find((known) => known === segments[0]?.header.format) ?? 'jpg';
  const [grid, ...otherGrids] = batch.tiles
    .flatMap(({ layers }) => layers)
    .filter(({ cells }) => cells.some(({ image }) => images.has(image)))
    .map((ofTile) => ofTile.grid);
  const hasOneGrid = grid !== undefined && otherGrids.every((other) => sameGrid(grid, other));
  return { layer, grid: hasOneGrid ? grid : undefined, format, origin, skipClear: true };
}

function keptNotice(file: string): Note {
  const message = `${file} does not look exactly like its layer. The layer is kept, as it may have been edited since. To replace it, export the picture again.`;
  return { kind: 'changed-export', message, files: [file] };
}

function notFoundNotice(file: string): Note {
  const message = `${file} is newer than its segments, and may have been exported again, but was not found on the tiles.`;
  return { kind: 'changed-export', message, files: [file], remedy: { to: 'say-tiles', with: file } };
}

/**
 * A picture that is a multiple of its layer's size may be the layer enlarged, or a larger canvas. Accepting the doubt
 * about lost edits must not be enough to choose between them, so this adds a doubt about its position.
 */
function withScaleDoubt(file: string, placement: Placement, layerPixel: number, isOfLargerCanvas: boolean): Placement {
  const scale = layerPixel / length(placement.affine.across);
  if (!isOfLargerCanvas && Math.abs(scale - 1) < 1e-3) return placement;
  const guess = isOfLargerCanvas
    ? 'It is larger than its layer, and is taken to be a canvas whose painted part is that layer, at the same scale.'
    : `It is taken to cover just its layer, at ${roughly(scale, 3)}× the scale, but it may show a larger or smaller area.`;
  const message = `Nothing in ${file} shows where it lies. ${guess}`;
  const doubt: Note = { kind: 'same-size', message, files: [file], remedy: { to: 'say-tiles', with: file } };
  return { ...placement, notes: [...placement.notes, doubt] };
}

/**
 * Decides whether a picture matches the segments that have its name, replaces them, or adds to their layer. `batch` is
 * the plan of all the folder's segments.
 */
export async function compareWithLayer(
  matcher: PixelMatcher,
  batch: TilesPlan,
  settings: Settings,
  cut: UnrecordedLayer,
  watch: Watch,
): Promise<LayerComparison> {
  const { folder } = matcher;
  const { file, layer } = cut;
  const segments = placedSegments(folder, cut);
  // Segments with no position are placed by this update, and compared by the next.
  if (!segments?.[0]) return {};
  const isNewer = isNewerThanLayer(folder, cut);
  const header = headerOf(folder.dir, file);
  if (!header) return isNewer ? { notice: notFoundNotice(file) } : {};

  const matches = (geoTransform: Affine | undefined, sources: readonly VrtSource[]): Promise<boolean | undefined> =>
    geoTransform && sources.length > 0
      ? showsSame(matcher, file, geoTransform, sources, watch)
      : Promise.resolve(false);
  const recovered = (geoTransform: Affine, sources: readonly VrtSource[]): LayerComparison => {
    const entry = historyEntryFor(folder, 'cut', file, geoTransform, howItWasCut(batch, settings, layer, sources));
    return { recovered: { historyEntry: entry, files: filesOfSegments(folder, sources) } };
  };

  const asWholeLayer = positionAsWholeLayer(header, segments);
  if (asWholeLayer && (await matches(asWholeLayer, segments))) return recovered(asWholeLayer, segments);
  const transparency = unlessError(await matcher.transparencyOf(file, watch));
  const aroundLayer = transparency && positionAroundLayer(header, transparency.alphaMap, segments);
  if (aroundLayer && (await matches(aroundLayer, segments))) return recovered(aroundLayer, segments);

  // The layer's size is a clue only if it is a plain fraction of the picture's. Its pixel size is then kept if possible.
  const ofLayer = asWholeLayer && (aroundLayer ?? asWholeLayer);
  const answer = answerFor(folder, settings, file);
  const hints = givenSpan(folder, settings, file) ?? { position: 'test', ofLayer, answer };
  const [placement] = (await findPlacements(matcher, [{ dir: folder.dir, name: file, hints }], watch)) as [Answer];
  if (placement instanceof InputError) {
    if (isNewer) return { notice: notFoundNotice(file) };
    // A transparent picture's outline has shown that it differs from its layer. For an opaque picture, nothing is
    // known.
    return transparency ? { notice: keptNotice(file) } : {};
  }

  const under = segmentsOn(folder, file, placement.affine, segments);
  const isAt = (geoTransform?: Affine): boolean =>
    geoTransform !== undefined && offset(geoTransform, placement.affine, header).pixels < 0.1;
  const isSame = await matches(ofLayer && isAt(ofLayer) ? ofLayer : placement.affine, isAt(ofLayer) ? segments : under);
  if (isSame) return recovered(placement.affine, under);

  // A picture that is no newer than its segments never replaces them, since it is they that may have been edited.
  if (!isNewer && (isSame === undefined || groupBySeverity(placement.notes).doubts.length > 0)) return {};
  if (under.length === 0) return { due: { placement } };
  if (!isNewer) return { notice: keptNotice(file) };

  const replaces = { segments: under, how: howItWasCut(batch, settings, layer, under) };
  if (placement.restsOn !== 'what is known' || !isAt(ofLayer)) return { due: { placement, replaces } };
  const layerPixel = length(segments[0].affine.across);
  return { due: { placement: withScaleDoubt(file, placement, layerPixel, !isAt(asWholeLayer)), replaces } };
}
