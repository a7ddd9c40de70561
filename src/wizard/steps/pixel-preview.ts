// Shows what the pixel size on step 5 means, so that a slip such as 1 for 0.1 is plain to see.

import { clamp } from '../../common/collections.ts';
import { length } from '../../geo/affine.ts';
import { roughly } from '../../geo/decimal.ts';
import { sameScale } from '../../geo/scale.ts';
import type { Layer } from '../../identify/cell.ts';
import { hasKind } from '../../notes/notes.ts';
import type { Segment, TilePlan } from '../../plan/plan.ts';
import type { State } from '../state.ts';
import { doneLines, doubtLines } from '../ui/blocks.ts';
import { type Block, extra, important, withGap } from '../ui/layout.ts';
import { indent, type Line, lineWidth, paragraph } from '../ui/text.ts';
import { type Paint, theme } from '../ui/theme.ts';
import { distance } from '../ui/words.ts';

/** The segment that stands for its layer: the first that has an image, or else the first. */
export function typicalSegment({ cells }: Layer<Segment>): Segment {
  return cells.find(({ header }) => header) ?? (cells[0] as Segment);
}

function pixelsText({ width, height }: { width: number; height: number }): string {
  const side = (pixels: number): string => roughly(pixels, Math.max(2, String(Math.round(pixels)).length));
  return `${side(width)} × ${side(height)} pixels`;
}

/** For example `4× finer than the tile`. */
function comparedWithTile(tilePixel: number, pixel: number): string {
  if (sameScale(tilePixel / pixel, 1)) return 'as fine as the tile';
  const ratio = roughly(Math.max(tilePixel / pixel, pixel / tilePixel), 3);
  return `${ratio}× ${pixel < tilePixel ? 'finer' : 'coarser'} than the tile`;
}

/** A warning if no image confirms a layer's pixel size, and it is not the tile's divided by the divisor. */
export function unusualPixelSize({ base, cut }: TilePlan, layer: Layer<Segment>): string | undefined {
  const { header, affine } = typicalSegment(layer);
  const tilePixel = length(base.tile.affine.across);
  const pixel = length(affine.across);
  const usual = tilePixel / layer.grid.columns;
  // A size that was typed to three or four digits, such as 0.1333, is still the usual one.
  if (cut || header || Math.abs(pixel / usual - 1) < 0.001) return undefined;
  const unit = base.crs?.unit;
  const sum = `${distance(tilePixel, unit)} ÷ ${layer.grid.columns}`;
  return `No image confirms a pixel size of ${distance(pixel, unit)}; the usual one is ${distance(usual, unit, 4)}. That is the tile’s ${sum}.`;
}

/** Whether the images agree with the pixel size. Empty if there are none and the size is the usual one. */
function verdictLines(tile: TilePlan, layer: Layer<Segment>, width: number): Line[] {
  const unusual = unusualPixelSize(tile, layer);
  if (unusual) return doubtLines(unusual, width);
  if (tile.cut) return [];
  const cells = tile.layers.flatMap((each) => each.cells);
  const misfit = cells.find(({ findings }) => hasKind(findings, 'misfit'));
  if (misfit?.header) {
    const fitting = (misfit.window.width * length(tile.base.tile.affine.across)) / misfit.header.width;
    const size = distance(fitting, tile.base.crs?.unit, 4);
    return doubtLines(`But ${misfit.image} is ${pixelsText(misfit.header)}, which needs ${size}.`, width);
  }
  return cells.some(({ header }) => header) ? doneLines('That fits the segment images.', width) : [];
}

const RULER_LENGTH = 48;
/** The larger of the two pixels is drawn this long. */
const LARGER_PIXEL = 24;

/** Two rulers over the same stretch of ground: one marked in the tile's pixels, and one in a segment's. */
function rulers({ base }: TilePlan, pixel: number): Line[] {
  const tilePixel = length(base.tile.affine.across);
  const ruler = (label: string, size: number, paint: Paint): Line => {
    const step = clamp((LARGER_PIXEL * size) / Math.max(pixel, tilePixel), 1, LARGER_PIXEL);
    const characters = Array<string>(RULER_LENGTH + 1).fill('-');
    for (let tick = 0; Math.round(tick * step) <= RULER_LENGTH; tick++) characters[Math.round(tick * step)] = '|';
    return [
      theme.dim(label.padEnd(9)),
      paint(characters.join('')),
      theme.dim(`  ${distance(size, base.crs?.unit, 4)}`),
    ];
  };
  return indent([ruler('Tile', tilePixel, theme.dim), ruler('Segment', pixel, theme.current)]);
}

export function pixelPreview({ size }: State, tile: TilePlan): Block[] {
  const layer = tile.layers[0] as Layer<Segment>;
  const { affine, pixels } = typicalSegment(layer);
  const pixel = length(affine.across);
  const comparison = comparedWithTile(length(tile.base.tile.affine.across), pixel);
  const effect = paragraph(`Each segment is ${pixelsText(pixels)}, ${comparison}.`, size.width);
  const drawing = rulers(tile, pixel);
  const drawingFits = drawing.every((line) => lineWidth(line) <= size.width);
  return [
    withGap(extra(drawingFits ? drawing : [])),
    withGap(important(effect)),
    important(verdictLines(tile, layer, size.width)),
  ];
}
