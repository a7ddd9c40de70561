// Sentences about a plan, shared by the wizard and the printed table.
import { groupBy } from '../common/collections.ts';
import { byteSize, count, printable } from '../common/text.ts';
import { type Action, changes, type PlannedFile } from '../disk/planned-file.ts';
import { type Extent, isNeighbour } from '../folder/tile-size.ts';
import { crsLabel } from '../formats/crs/crs.ts';
import { type Affine, length, offset, sizeKey } from '../geo/affine.ts';
import { apart, BESIDE, dimensions, measure, type Unit } from '../geo/measure.ts';
import { type Origin, placeWindow } from '../geo/window.ts';
import type { Layer, Match } from '../identify/cell.ts';
import { roughBytes } from '../plan/cut/cut-job.ts';
import { type CellState, type Plan, type Segment, segmentsOf, type TilePlan } from '../plan/plan.ts';
import type { CutJob } from '../raster/jobs.ts';
import { countFiles } from './file-counts.ts';
import { layerChanges } from './layer-changes.ts';
import { qgisSteps } from './qgis-step.ts';

export const STATE_LABEL: Record<CellState, string> = {
  new: 'new',
  unchanged: 'unchanged',
  replace: 'would replace',
  kept: 'kept',
  'no-image': 'no image',
};

/** A sentence that counts the files a plan will write, remove or restore. With `done`, it is in the past tense. */
function fileOutcome({ files, kind }: Plan, done: boolean): string {
  const isUndo = kind === 'undo';
  const filesWith = (...actions: Action[]): PlannedFile[] => files.filter(({ action }) => actions.includes(action));
  const tally = (list: PlannedFile[], label: string): string[] =>
    list.length > 0 ? [`${count(list.length, 'file')} ${label}`] : [];
  const inBrackets = (list: string[]): string => (list.length > 0 ? ` (${list.join(', ')})` : '');
  const untouched = [...tally(filesWith('unchanged'), 'unchanged'), ...tally(filesWith('keep'), 'kept')];
  if (!files.some(changes)) return `Nothing to ${isUndo ? 'undo' : 'write'}${inBrackets(untouched)}.`;

  const written = filesWith('create', 'replace', 'update');
  const removed = filesWith('remove');
  if (!isUndo && written.length > 0) {
    const details = [
      ...tally(filesWith('replace'), 'replaced'),
      ...tally(removed, 'out of date removed'),
      ...untouched,
    ];
    return `${done ? 'Wrote' : 'To write:'} ${countFiles(written)}${inBrackets(details)}.`;
  }
  const sentences: string[] = [];
  if (removed.length > 0) sentences.push(`${done ? 'Removed' : 'To remove:'} ${countFiles(removed)}`);
  if (written.length > 0) sentences.push(`${done ? 'Restored' : 'To restore:'} ${countFiles(written)}`);
  return `${sentences.join('. ')}${inBrackets(untouched)}.`;
}

/** A sentence that counts the layers a plan writes or removes, or undefined if it affects no layer or picture. */
function layerOutcome(plan: Plan, done: boolean): string | undefined {
  const { added, reshaped, repainted, removed, renamed, pictures, writesLayerFile } = layerChanges(plan);
  const lost = removed.filter((name) => !renamed.includes(name));
  const made = [...added, ...reshaped, ...repainted];
  const photoLayers = made.filter(({ isDownloads }) => !isDownloads).length;
  const from = pictures.length > 0 ? ` from ${count(pictures.length, 'picture')}` : '';
  const layers = photoLayers > 0 ? [count(photoLayers, 'layer') + from] : [];
  const tileLayers = made.length - photoLayers;
  if (tileLayers > 0) layers.push(tileLayers === 1 ? 'the layer of tiles' : `${tileLayers} layers of tiles`);
  if (writesLayerFile && made.length + removed.length === 0) layers.push('the list of layers');

  const sentences: string[] = [];
  if (layers.length > 0) sentences.push(`${done ? 'Wrote' : 'To write:'} ${layers.join(', and ')}.`);
  if (lost.length > 0) sentences.push(`${done ? 'Removed' : 'To remove:'} ${count(lost.length, 'layer')}.`);
  if (sentences.length > 0) return sentences.join(' ');
  return pictures.length > 0 ? `${done ? 'Took in' : 'To take in:'} ${count(pictures.length, 'picture')}.` : undefined;
}

/** Says what a plan will do, or with `done`, what it did. It counts layers and pictures if any change, else files. */
export function outcome(plan: Plan, done: boolean): string {
  if (plan.kind === 'canvas' && plan.files.some(changes))
    return `${done ? 'Wrote' : 'To write:'} the canvas ${plan.canvas.name}.`;
  return (plan.kind === 'undo' ? undefined : layerOutcome(plan, done)) ?? fileOutcome(plan, done);
}

/** The last lines that a command prints: a count of files, to agree with its table and JSON, and the steps in QGIS. */
export function closingLines(plan: Plan, done: boolean): string[] {
  // A picture that is exported again in its place needs no file, but QGIS must still be told.
  const isOnDisk = done || !plan.files.some(changes);
  return [fileOutcome(plan, done), ...(isOnDisk ? qgisSteps(plan).map(printable) : [])];
}

/** The word for a file's action in a list. In an undo, creating or replacing a file is called `restore`. */
export function actionLabel({ action }: PlannedFile, { kind }: Plan): string {
  return kind === 'undo' && (action === 'create' || action === 'replace') ? 'restore' : action;
}

/** Says where a tile's width or height was measured from: a neighbouring tile, its image, or its segments. */
export function sourceLabel({ source }: Pick<Extent, 'source'>): string {
  const { from, tile } = source;
  if (!tile) return from === 'image' ? "the image's own size" : 'the sum of its segments';
  if (from === 'right' || from === 'down') return tile.name;
  return `${tile.name} (${isNeighbour(source) ? BESIDE[source.from].replace(' of', '') : `same ${from}`})`;
}

/** A segment that stands for its layer: the first that has an image, or else the first cell. */
function typicalSegment({ cells }: Layer<Segment>): Segment {
  return cells.find(({ hasImage }) => hasImage) ?? (cells[0] as Segment);
}

export function pixelLabel(layer: Layer<Segment>, unit: Unit | undefined): string {
  return measure(length(typicalSegment(layer).affine.across), unit);
}

export function layerLabel({ name }: Layer): string {
  return name ? `layer ${name}` : 'no prefix';
}

export function crsLine({ base: { crs }, choices }: TilePlan): string {
  if (!choices.sidecars) return 'CRS: not written, as no sidecars are';
  return `CRS: ${crs ? crsLabel(crs) : 'none known'}`;
}

/** Where a segment of the layer would be placed if it and its tile both had their corners at zero. */
function placedAtZero(tile: Affine, layer: Layer<Segment>, origin: Origin): Affine {
  const { pixels, window } = typicalSegment(layer);
  return placeWindow({ ...tile, corner: { x: 0, y: 0 } }, { ...window, x: 0, y: 0 }, pixels, origin);
}

/** How far apart the exact and the legacy origin are along either axis, in map units. Zero if they are the same. */
export function originGap({ base: { tile } }: TilePlan, layer: Layer<Segment>): number {
  const { corner, across } = placedAtZero(tile.affine, layer, 'legacy');
  const gap = Math.max(Math.abs(corner.x), Math.abs(corner.y));
  return gap < 1e-6 * length(across) ? 0 : gap;
}

/** Names the origin in use. Given a `layer`, as in the five-step wizard, it adds how far off the other origin is. */
export function originLine({ choices, historyEntry, base: { tile, crs } }: TilePlan, layer?: Layer<Segment>): string {
  if (!layer || historyEntry) return `Origin: ${choices.origin}.`;
  const legacy = placedAtZero(tile.affine, layer, 'legacy');
  const gap = offset(placedAtZero(tile.affine, layer, 'exact'), legacy, typicalSegment(layer).pixels);
  const { corner } = legacy;
  const sign = choices.origin === 'exact' ? 1 : -1;
  const eastOrWest = corner.x * sign > 0 ? 'east' : 'west';
  const northOrSouth = corner.y * sign > 0 ? 'north' : 'south';
  const x = measure(Math.abs(corner.x), crs?.unit, 3);
  const y = measure(Math.abs(corner.y), crs?.unit, 3);
  const pixelsEachWay = { units: Math.abs(corner.x), pixels: Number((gap.pixels / Math.SQRT2).toPrecision(3)) };
  const away =
    x === y
      ? `${apart(pixelsEachWay, crs?.unit)} ${eastOrWest} and ${northOrSouth}`
      : `${x} ${eastOrWest}, ${y} ${northOrSouth}`;
  const where = gap.pixels < 1e-6 ? 'the same here' : away;
  return `Origin: ${choices.origin}. ${choices.origin === 'exact' ? 'Legacy' : 'Exact'} would be ${where}.`;
}

/** Describes the output of a cut, as in `16 images of 1200×1800 pixels, about 9 MB`. */
export function cutLine(job: CutJob): string {
  const [first] = job.pieces;
  const isOneSize = job.pieces.every(({ pixels }) => first && sizeKey(pixels) === sizeKey(first.pixels));
  const size = first ? ` of ${isOneSize ? '' : 'up to '}${dimensions(first.pixels)} pixels` : '';
  return `${count(job.pieces.length, 'image')}${size}, about ${byteSize(roughBytes(job))}${job.lossless ? ', lossless' : ''}`;
}

/** Counts a tile's segments by state, as in `16 new, 4 unchanged`. */
export function stateTally({ layers }: TilePlan): string {
  const groups = groupBy(
    layers.flatMap(({ cells }) => cells),
    ({ state }) => state,
  );
  const states: CellState[] = ['new', 'replace', 'unchanged', 'kept'];
  return states
    .filter((state) => groups.has(state))
    .map((state) => `${groups.get(state)?.length} ${STATE_LABEL[state]}`)
    .join(', ');
}

/** The sentence that says how a layer's images were identified. */
export function identifiedLine({ how }: Layer): string {
  return `${how}.`;
}

/** Counts the results of comparing segments with their tile. It is empty until they have been compared. */
export function matchLine({ cells }: Pick<Layer, 'cells'>, marks = true): string {
  const groups = groupBy(cells, ({ match }) => match);
  const words: [Match, string, string][] = [
    ['matches', 'in place', '='],
    ['elsewhere', 'in the wrong cell', '!'],
    ['unknown', 'unknown', '?'],
  ];
  const parts = words
    .filter(([match]) => groups.has(match))
    .map(([match, label, mark]) => `${groups.get(match)?.length} ${label}${marks ? ` (${mark})` : ''}`);
  return parts.length > 0 ? `Compared with the tile: ${parts.join(', ')}.` : '';
}

/** One line of comparison results for all the verified tiles together, or no line if none was compared. */
export function comparedLines({ tiles }: Pick<Plan, 'tiles'>): string[] {
  const line = matchLine({ cells: tiles.filter(({ choices }) => choices.verify).flatMap(segmentsOf) }, false);
  return line ? [line] : [];
}
