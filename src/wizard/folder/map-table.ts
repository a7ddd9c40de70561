// The folder screen's table: each export and layer, with its era, its canvas and its state.

import { groupBy, unique } from '../../common/collections.ts';
import { count, grouped, naturalSort } from '../../common/text.ts';
import { stemOf } from '../../formats/file-types.ts';
import { slicesWith } from '../../identify/placement/slices.ts';
import { layerOf } from '../../names/names.ts';
import { yearOfLayer } from '../../names/years.ts';
import {
  type FolderSummary,
  isWaiting,
  type PictureStatus,
  type PictureSummary,
} from '../../plan/survey/quick-survey.ts';
import { localDay } from '../../report/undo-summary.ts';
import { type Cell, drawTable } from '../ui/table.ts';
import { type Line, spaces } from '../ui/text.ts';
import { type Paint, theme } from '../ui/theme.ts';

export interface MapRow {
  readonly era?: number;
  readonly name: string;
  readonly canvas?: string;
  readonly state: string;
  readonly paint: Paint;
  /** Set if it is waiting for an update, or if the user must do something before it can go on the map. */
  readonly attention?: 'waiting' | 'blocked';
}

const STATE_TEXT: Record<PictureStatus, string> = {
  canvas: 'a canvas',
  new: 'new',
  changed: 'changed',
  renamed: 'renamed',
  incomplete: 'some segments are missing',
  misdrawn: 'must be cut for QGIS',
  'on-map': 'on the map',
  deleted: 'deleted; its layer is still there',
  'left-out': 'left out',
  'not-found': 'not found on the tiles',
  'held-back': 'cannot go on the map',
};

export function stateText({ status, onMapSince }: PictureSummary): string {
  return status === 'on-map' && onMapSince ? `on the map since ${localDay(onMapSince)}` : STATE_TEXT[status];
}

/** Whether the picture is named only in the line under the table. A changed export that was left out still has a layer. */
export function isQuiet({ status, state }: PictureSummary): boolean {
  return status === 'not-found' || (status === 'left-out' && state === 'new');
}

function paintOf(picture: PictureSummary): Paint {
  if (picture.status === 'held-back') return theme.error;
  if (isWaiting(picture)) return theme.strong;
  return picture.status === 'on-map' ? theme.done : theme.dim;
}

function attentionFor(picture: PictureSummary): MapRow['attention'] {
  if (picture.status === 'held-back') return 'blocked';
  return isWaiting(picture) ? 'waiting' : undefined;
}

/** The slices of one export share a row, which shows the state of any slice that needs attention. */
export function exportRows({ folder, pictures }: FolderSummary): MapRow[] {
  const exports = pictures.filter((picture) => picture.status !== 'canvas' && !isQuiet(picture));
  return [...groupBy(exports, ({ file }) => slicesWith(folder, file)?.whole ?? file)].map(([name, files]) => {
    const picture = files.find(attentionFor) ?? (files[0] as PictureSummary);
    return {
      era: picture.era,
      name: files.length > 1 ? `${name} (${count(files.length, 'slice')})` : picture.file,
      canvas: picture.canvas,
      state: stateText(picture),
      paint: paintOf(picture),
      attention: attentionFor(picture),
    };
  });
}

/** The layers of segments that were not cut from an export here: those that the five steps place. */
export function segmentRows({ folder, pictures }: FolderSummary): MapRow[] {
  const exportFiles = new Set(pictures.map(({ file }) => file));
  const layersCutHere = folder.memory.validEntries.map(({ how }) => how?.layer);
  const exportLayers = new Set([...pictures.map(({ layer }) => layer), ...layersCutHere]);
  const segments = folder.tiles.flatMap((tile) => folder.imagesOf(tile)).filter(({ file }) => !exportFiles.has(file));
  const layers = [...groupBy(segments, layerOf)].filter(([layer]) => !exportLayers.has(layer));
  return layers.map(([layer, images]): MapRow => {
    const waiting = images.filter(({ file }) => !folder.image(file).hasPosition).length;
    return {
      era: yearOfLayer(layer, []),
      name: `${layer} (${count(images.length, 'segment')})`.trim(),
      state: waiting > 0 ? `${grouped(waiting)} to place` : 'placed',
      paint: waiting > 0 ? theme.strong : theme.done,
      attention: waiting > 0 ? 'waiting' : undefined,
    };
  });
}

/** The oldest era comes first, and rows with no era come last. */
export function sortedByEra(rows: readonly MapRow[]): MapRow[] {
  const eraOf = ({ era }: MapRow): number => era ?? Number.MAX_SAFE_INTEGER;
  return naturalSort(rows, ({ name }) => name).sort((a, b) => eraOf(a) - eraOf(b));
}

/** The names of the canvases that nothing has been exported from. */
export function unusedCanvases({ pictures }: FolderSummary): string[] {
  const used = new Set(pictures.filter(({ status }) => status !== 'canvas').map(({ canvas }) => canvas));
  const canvases = pictures.filter(({ status }) => status === 'canvas').map(({ file }) => stemOf(file));
  return unique(canvases).filter((name) => !used.has(name));
}

/** If not every row fits, those that need attention are the ones that are shown. */
function rowsThatFit(rows: readonly MapRow[], room: number): MapRow[] {
  const byUrgency = [...rows.filter(({ attention }) => attention), ...rows.filter(({ attention }) => !attention)];
  const shown = new Set(byUrgency.slice(0, room));
  return rows.filter((row) => shown.has(row));
}

/** The table in at most `height` lines, with its heading. Each era is named on its first row only. */
export function drawMapTable(rows: readonly MapRow[], width: number, height = rows.length + 1): Line[] {
  if (rows.length === 0 || height < 2) return [];
  const shown = rows.length < height ? rows : rowsThatFit(rows, height - 2);
  const cellsOf = ({ era, name, canvas = '', state, paint }: MapRow, index: number): Cell[] => {
    const startsEra = index === 0 || shown[index - 1]?.era !== era;
    const noEra = index > 0 && startsEra ? 'none' : '';
    return [
      { text: startsEra && era ? String(era) : noEra },
      { text: name },
      { text: canvas, paint: theme.dim },
      { text: state, paint },
    ];
  };
  const columns = [
    { heading: 'Era' },
    { heading: 'Export' },
    { heading: 'Canvas', isOptional: true },
    { heading: 'State' },
  ];
  const { heading, lines } = drawTable(
    columns,
    shown.map((row, index) => ({ cells: cellsOf(row, index) })),
    width,
  );
  const hidden = rows.length - shown.length;
  const more = hidden > 0 ? [[spaces(2), theme.dim(`Press d to see ${grouped(hidden)} more.`)]] : [];
  return [heading, ...lines, ...more];
}
