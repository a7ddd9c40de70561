// Formats a plan as text for people to read. The exported functions escape control characters.
import { groupBy, unique } from '../common/collections.ts';
import { count, printable } from '../common/text.ts';
import { gridLabel } from '../geo/layout.ts';
import { measure } from '../geo/measure.ts';
import {
  cutJobsOf,
  type Part,
  type Plan,
  plannedIn,
  type TilePlan,
  type TilesPlan,
  type UpdatePlan,
} from '../plan/plan.ts';
import { destinationLabel, lossLabel } from './destination.ts';
import { wholeGrid } from './grid.ts';
import {
  actionLabel,
  comparedLines,
  crsLine,
  cutLine,
  identifiedLine,
  layerLabel,
  matchLine,
  originLine,
  pixelLabel,
  STATE_LABEL,
  sourceLabel,
  stateTally,
} from './summary.ts';
import { describeUndo } from './undo-summary.ts';

/** The full description of one tile: its neighbours, its CRS and the grid of each layer. */
function tileLines(plan: TilePlan): string[] {
  const { choices, across, down, layers, cut } = plan;
  const { crs } = plan.base;
  const lines = [
    `Base:   ${choices.base.name}`,
    `Right:  ${sourceLabel(across)}, ${measure(across.distance, crs?.unit)}`,
    `Down:   ${sourceLabel(down)}, ${measure(down.distance, crs?.unit)}`,
    crsLine(plan).replace(' ', '    '),
    ...(cut ? [`Cut:    ${cut.source} into ${cutLine(cut)}`] : []),
  ];
  for (const layer of layers) {
    const example = plannedIn(layer)[0]?.worldFile;
    lines.push(
      '',
      `${gridLabel(layer.grid)}, ${layerLabel(layer)}, ${pixelLabel(layer, crs?.unit)} a pixel: ${example}${layer.cells.length > 1 ? ', …' : ''}`,
    );
    lines.push(
      ...wholeGrid(layer),
      identifiedLine(layer),
      ...(matchLine(layer) ? [matchLine(layer)] : []),
      originLine(plan, layer),
    );
  }
  return lines;
}

/** A tile's line in the table of a batch: its name and the counts of its layers, segments and doubts. */
export function tileRow(plan: TilePlan, nameWidth: number): string {
  const doubts = plan.doubts.length > 0 ? `, ${count(plan.doubts.length, 'doubt')}` : '';
  return `${printable(plan.name).padEnd(nameWidth)}  ${count(plan.layers.length, 'layer').padEnd(8)}  ${stateTally(plan)}${doubts}`;
}

/** A picture's line in the table of `place`: its name, how it was found, and the state of its world file. */
export function imageRow({ name, layers: [layer], doubts }: TilePlan, width: number): string {
  const state = STATE_LABEL[layer?.cells[0]?.state ?? 'new'];
  return `${printable(name).padEnd(width)}  ${layer?.how}: ${state}${doubts.length > 0 ? `, ${count(doubts.length, 'doubt')}` : ''}`;
}

/** A part's line in the table of an update, such as `Yard 1985.png  new: cut into 4 segments; on Yard; 1 doubt`. */
export function partRow({ name, what, destination, loss, plan }: Part, width: number): string {
  const doubts = unique(plan.doubts.map(({ message }) => message));
  const clauses = [what];
  if (destination) clauses.push(`on ${destinationLabel(destination)}`);
  if (loss) clauses.push(lossLabel(loss));
  if (doubts.length > 0) clauses.push(count(doubts.length, 'doubt'));
  return `${printable(name).padEnd(width)}  ${printable(clauses.join('; '))}`;
}

/** A name longer than this does not widen the column for the other rows. */
const WIDEST_NAME_COLUMN = 80;

export function nameWidth(tiles: readonly { name: string }[]): number {
  const widths = tiles.map(({ name }) => printable(name).length).filter((width) => width <= WIDEST_NAME_COLUMN);
  return widths.reduce((widest, width) => Math.max(widest, width), 0);
}

export function fileLines(plan: Plan): string[] {
  return plan.files.map((file) => `${actionLabel(file, plan).padEnd(9)}  ${printable(file.name)}`);
}

export function canvasLines(plan: Plan): string[] {
  const [tile] = plan.tiles;
  return plan.kind === 'canvas' && tile
    ? [`${plan.canvas.name}: ${tile.layers[0]?.how}.`, crsLine(tile)].map(printable)
    : [];
}

/** The line for an update with nothing to do. It says "up to date" only if no error or notice suggests otherwise. */
export function nothingDueLine({ errors, notices }: Plan): string {
  return errors.length === 0 && notices.every(({ kind }) => kind === 'no-crs')
    ? 'Everything is up to date.'
    : 'Nothing is due.';
}

export function planTable(plan: Plan): string[] {
  switch (plan.kind) {
    case 'update':
      return updateTable(plan);
    case 'grid':
      return plan.tiles.flatMap(tileLines).map(printable);
    case 'tiles':
    case 'images':
      return tilesTable(plan);
    case 'undo':
      return plan.write ? [describeUndo(plan), ...fileLines(plan)] : [];
    default:
      return [...canvasLines(plan), ...fileLines(plan)];
  }
}

function updateTable(plan: UpdatePlan): string[] {
  const parts = plan.parts.filter(({ idle }) => !idle);
  return parts.length > 0 ? parts.map((part) => partRow(part, nameWidth(parts))) : [nothingDueLine(plan)];
}

function tilesTable(plan: TilesPlan): string[] {
  const width = nameWidth(plan.tiles);
  const tilesByCrs = groupBy(plan.tiles, crsLine);
  const origin = plan.tiles.slice(0, 1).map((tile) => originLine(tile));
  const crs = [...tilesByCrs].map(([line, tiles]) =>
    tilesByCrs.size > 1 ? `${line} for ${count(tiles.length, 'tile')}` : line,
  );
  const cuts = cutJobsOf(plan.tiles);
  const cut = cuts.length === 1 ? cuts.map((job) => `Cut: ${job.source} into ${cutLine(job)}`) : [];
  return [
    ...plan.tiles.map((tile) => (plan.kind === 'images' ? imageRow : tileRow)(tile, width)),
    ...cut,
    ...comparedLines(plan),
    ...crs,
    ...origin,
  ].map(printable);
}
