// Finds downloads that hide others on a canvas. A download that covers only part of its tile is padded with black or
// white, and that border hides whatever is under it.

import { InputError, NoSharpError } from '../../common/errors.ts';
import type { Watch } from '../../common/progress.ts';
import { sampledColours } from '../../evidence/sampled-colours.ts';
import { grown, intersection, type Window } from '../../geo/window.ts';
import type { Note } from '../../notes/notes.ts';
import type { CanvasJob, CanvasTile } from '../../raster/jobs.ts';

/** A tile's area is sampled on a square grid with this many points on each side. */
const SAMPLES_PER_SIDE = 128;
/** The fewest samples that count as a border. Fewer may be a white roof or a deep shadow. */
const MIN_SAMPLES = 0.005 * SAMPLES_PER_SIDE ** 2;
/** How much JPEG compression can change a flat colour, in levels out of 255. */
const JPEG_NOISE = 4;

type SampleKind = 'black' | 'white' | 'photo' | 'transparent';

/** Classifies a colour packed as 0xRRGGBB. A negative value means transparent. */
function classifyColour(colour: number): SampleKind {
  if (colour < 0) return 'transparent';
  const levels = [colour >> 16, (colour >> 8) & 255, colour & 255];
  if (Math.max(...levels) <= JPEG_NOISE) return 'black';
  return Math.min(...levels) >= 255 - JPEG_NOISE ? 'white' : 'photo';
}

/** Samples what `tile` shows within `canvasArea`, row by row. */
async function sampleTile(tile: CanvasTile, canvasArea: Window, watch: Watch): Promise<SampleKind[]> {
  return (await sampledColours(tile, canvasArea, SAMPLES_PER_SIDE, watch)).map(classifyColour);
}

/**
 * The colour of a tile's opaque border, or undefined if it has none. A masked or no-data border hides nothing, so it
 * does not count.
 */
function borderColourOf({ file }: CanvasTile, samples: readonly SampleKind[]): SampleKind | undefined {
  const noDataColour = { 0: 'black', 255: 'white' }[Number(file.noData)];
  if (file.maskFile || file.maskStart || file.header.masked) return undefined;
  const colours = (['black', 'white'] as const).filter((colour) => colour !== noDataColour);
  return colours.find((colour) => samples.filter((sample) => sample === colour).length >= MIN_SAMPLES);
}

/** A notice for each tile in `lower` whose photo is hidden by the border of `over`. `name` is the canvas's name. */
async function noticesForBorderOf(
  over: CanvasTile,
  lower: readonly CanvasTile[],
  name: string,
  watch: Watch,
): Promise<Note[]> {
  const overlaps = ({ window }: CanvasTile): boolean => intersection(grown(window, -1), over.window) !== undefined;
  const beneath = lower.filter(overlaps);
  if (beneath.length === 0) return [];
  const topSamples = await sampleTile(over, over.window, watch);
  const border = borderColourOf(over, topSamples);
  if (!border) return [];

  const notes: Note[] = [];
  for (const under of beneath) {
    const samples = await sampleTile(under, over.window, watch);
    if (samples.filter((sample, i) => sample === 'photo' && topSamples[i] === border).length < MIN_SAMPLES) continue;
    const files = [over.file.source, under.file.source];
    const message = `In ${name}, the ${border} border of ${files[0]} hides the photo in ${files[1]}. To paint on that, move ${files[0]} out of the folder and make another canvas.`;
    notes.push({ kind: 'hidden-download', message, files });
  }
  return notes;
}

/**
 * Notices for all the photos that a border hides on the canvas. Only overlapping tiles are read. Read errors are
 * ignored here, because making the canvas reports them.
 */
export async function hiddenDownloads(
  { name, tiles }: CanvasJob,
  leftOff: readonly CanvasTile[],
  watch: Watch,
): Promise<Note[]> {
  const notes: Note[] = [];
  try {
    for (const [order, tile] of tiles.entries())
      notes.push(...(await noticesForBorderOf(tile, [...leftOff, ...tiles.slice(0, order)], name, watch)));
  } catch (error) {
    if (!(error instanceof InputError || error instanceof NoSharpError)) throw error;
  }
  return notes;
}
