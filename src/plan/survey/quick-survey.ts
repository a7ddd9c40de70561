// The survey for the wizard's folder screen. It reads no pixels, so the screen opens at once.

import type { Settings } from '../../choices/choices.ts';
import { InputError } from '../../common/errors.ts';
import { escapeXml } from '../../common/text.ts';
import { referenceTiles } from '../../evidence/pictures.ts';
import type { PixelMatcher } from '../../evidence/pixel-matcher.ts';
import { headerOf } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { stemOf } from '../../formats/file-types.ts';
import { LAYER_FILE } from '../../formats/qlr.ts';
import { plainScaleOf } from '../../geo/scale.ts';
import { canvasesIn, canvasesNamedBy, canvasesSimilarTo } from '../../identify/placement/canvases.ts';
import { slicesWith } from '../../identify/placement/slices.ts';
import { yearOfLayer } from '../../names/years.ts';
import type { Note } from '../../notes/notes.ts';
import type { ReferenceTile } from '../../raster/match/reference-mosaic.ts';
import { cutShortMessage } from '../exports/cut-short.ts';
import { NotFoundError, recallPlacement } from '../exports/find-placement.ts';
import { isNewerThanLayer } from '../exports/unrecorded-layers.ts';
import { spelledAsExport } from '../qgis/layer-list.ts';
import { filesOpened, textOf, vrtsWithChangedSegments, whyLayerFileIsStale } from '../qgis/stale.ts';
import { newTiles } from '../qgis/tiles-layer.ts';
import { canvasUnder } from './canvas-under.ts';
import { failureOf, isMeantForMap, isUnrelated, unusableNameError } from './export-failure.ts';
import { type Failure, needsUpdate, type PictureRecord, type Survey } from './picture-record.ts';
import { surveyFiles } from './read-records.ts';

export type PictureStatus =
  | 'canvas'
  | 'new'
  | 'changed'
  | 'renamed'
  /** Some of its segments have been deleted. */
  | 'incomplete'
  /** It is placed whole, and must be cut for QGIS to draw it correctly. */
  | 'misdrawn'
  | 'on-map'
  /** The file has gone, but its layer is still there. */
  | 'deleted'
  | 'left-out'
  /** It was not found on the tiles, and nothing suggests that it is an export. */
  | 'not-found'
  /** It seems to be meant for the map, but an update cannot put it there. */
  | 'held-back';

export interface PictureSummary extends PictureRecord {
  readonly status: PictureStatus;
  /** The name of the layer that it has, or would get. */
  readonly layer: string;
  /** The year in that name. */
  readonly era?: number;
  /** The name of the canvas that it was exported from, with no extension. */
  readonly canvas?: string;
  /** When it was last placed or cut. */
  readonly onMapSince?: Date;
  /** Why it is held back, or was not found. */
  readonly problem?: Note;
}

export interface FolderSummary extends Survey {
  readonly pictures: readonly PictureSummary[];
  /** The tiles that QGIS does not show yet. */
  readonly newTiles: readonly string[];
  /** The files for QGIS that are plainly out of date. */
  readonly staleFiles: readonly string[];
}

/** Why an update would fail for this picture, if that is known from its file or from a remembered search. */
function knownFailure(
  matcher: PixelMatcher,
  record: PictureRecord,
  tiles: readonly ReferenceTile[],
): Failure | undefined {
  const { file, state, renamedFrom } = record;
  const picture = { dir: matcher.folder.dir, name: file };
  const damage = cutShortMessage(picture);
  if (damage) return failureOf(matcher.folder, file, new NotFoundError(damage));
  const needsSearch = (state === 'new' || state === 'changed') && !renamedFrom;
  const answer = needsSearch ? recallPlacement(matcher, { ...picture, hints: { position: 'test' } }, tiles) : undefined;
  const error = answer instanceof InputError ? answer : unusableNameError(file);
  return error && failureOf(matcher.folder, file, error);
}

function statusOf(folder: Folder, record: PictureRecord, failure: Failure | undefined): PictureStatus {
  const { file, state, repair, renamedFrom, isLeftOut, unrecordedLayer } = record;
  if (state === 'canvas') return 'canvas';
  if (state === 'gone') return 'deleted';
  if (isLeftOut) return 'left-out';
  if (unrecordedLayer) return isNewerThanLayer(folder, unrecordedLayer) ? 'changed' : 'on-map';
  // The review can ask where a picture lies if several positions fit, so such a picture is still waiting.
  if (failure && !failure.question) return isUnrelated(failure) ? 'not-found' : 'held-back';
  if (repair) return repair === 'misdrawn' ? 'misdrawn' : 'incomplete';
  if (renamedFrom) return 'renamed';
  if (state === 'changed') return 'changed';
  if (state !== 'new') return 'on-map';
  // An update searches again once the tiles or layers have changed, but a picture that was never found is not shown as
  // waiting, unless it has the size of a canvas.
  if (failure || !folder.memory.wasNeverFound(file)) return 'new';
  const header = headerOf(folder.dir, file);
  if (header && canvasesIn(folder).some((canvas) => plainScaleOf(header, canvas))) return 'new';
  return isMeantForMap(folder, file) ? 'held-back' : 'not-found';
}

function canvasNameOf(folder: Folder, { file, state, entries, renamedFrom }: PictureRecord): string | undefined {
  const [entry] = entries.length > 0 ? entries : (folder.memory.renamedFrom(file)?.historyEntries ?? []);
  const header = headerOf(folder.dir, file);
  const named = header ? canvasesNamedBy(folder, stemOf(file), header) : [];
  const [name, secondName] = new Set(named.map((canvas) => stemOf(canvas.file)));
  const hasRival =
    secondName !== undefined || (header && canvasesSimilarTo(folder, stemOf(file), header).closer.length > 0);
  const byName = hasRival ? undefined : name;
  if (!entry || state === 'canvas' || (state === 'new' && !renamedFrom)) return byName;
  const canvas = canvasUnder(folder, entry, named[0]?.file);
  return canvas ? stemOf(canvas.file) : byName;
}

function summaryOf(folder: Folder, record: PictureRecord, failure: Failure | undefined): PictureSummary {
  const { file, entries, unrecordedLayer } = record;
  const [newest] = entries;
  const layer = newest?.how?.layer || unrecordedLayer?.layer || slicesWith(folder, file)?.whole || stemOf(file);
  const written = Date.parse(newest?.write ?? '');
  return {
    ...record,
    status: statusOf(folder, record, failure),
    layer,
    era: yearOfLayer(
      layer,
      canvasesIn(folder).map((canvas) => stemOf(canvas.file)),
    ),
    canvas: canvasNameOf(folder, record),
    onMapSince: Number.isNaN(written) ? undefined : new Date(written),
    problem: failure?.note,
  };
}

/** Whether the capitals of an export's name have changed since `layers.qlr` was written. */
function hasLayerCaseChanged(folder: Folder): boolean {
  const text = textOf(folder.dir, LAYER_FILE) ?? '';
  const layers = (filesOpened(folder.dir) ?? []).filter((file) => file.endsWith('.vrt')).map(stemOf);
  const newNames = layers.map((layer) => spelledAsExport(folder, layer)).filter((name) => !layers.includes(name));
  return newNames.some((name) => !text.includes(`>${escapeXml(name)}<`));
}

/** Summarises the status of each picture, and which files for QGIS are out of date, without reading pixels. */
export function quickSurvey(matcher: PixelMatcher, settings: Settings): FolderSummary {
  const { folder, pictures, notices } = surveyFiles(matcher.folder);
  const isPending = (record: PictureRecord): boolean => needsUpdate(record) && !record.isLeftOut;
  const tiles = pictures.some(isPending) ? referenceTiles(folder) : [];
  const isLayerFileStale = whyLayerFileIsStale(folder.dir) !== undefined || hasLayerCaseChanged(folder);
  return {
    folder,
    pictures: pictures.map((record) =>
      summaryOf(folder, record, isPending(record) ? knownFailure(matcher, record, tiles) : undefined),
    ),
    notices,
    newTiles: newTiles(folder, settings),
    staleFiles: [...vrtsWithChangedSegments(folder), ...(isLayerFileStale ? [LAYER_FILE] : [])],
  };
}

const WAITING: readonly PictureStatus[] = ['new', 'changed', 'renamed', 'incomplete', 'misdrawn'];

/** Whether the next update would do something with this picture. */
export function isWaiting({ status }: PictureSummary): boolean {
  return WAITING.includes(status);
}
