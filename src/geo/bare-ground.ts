// Measures how much of the area that some pictures had painted is left bare by the picture that replaces them.

import { clamp } from '../common/collections.ts';
import type { Affine, Size } from './affine.ts';
import { area, grown, placeWindow, type Window, windowOf } from './window.ts';

/** A picture on the map, with the rectangles of it that are painted, in its own pixels. */
export interface PaintedPicture extends Size {
  readonly geoTransform: Affine;
  readonly painted: readonly Window[];
}

export interface BareGround {
  /** The share of the old painted area that is left bare, from 0 to 1. */
  readonly share: number;
  /** The share, from 0 to 1, of the old painted area within a window that is left bare. The window is in the new picture's pixels. */
  shareWithin(window: Window): number;
}

/** The old painted area is sampled on a grid with this many points along its longer side. */
const SAMPLES_A_SIDE = 512;
/**
 * Old paint this close to the new paint counts as moved or trimmed, not lost. It is a fraction of the old area's side.
 */
const TOLERANCE = 0.05;
/**
 * The limits of that distance, as shares of the longest side among the old pictures. The lower one allows for painted
 * rectangles that overshoot. The upper one keeps a strip of a very large canvas from passing as a trim.
 */
const MIN_TOLERANCE = 0.02;
const MAX_TOLERANCE = 0.1;

/** Evenly spaced points over a window, each of which is marked or not. */
class Samples {
  private readonly step: number;
  private readonly columns: number;
  private readonly rows: number;
  private readonly marks: Uint8Array;

  constructor(private readonly bounds: Window) {
    this.step = Math.max(bounds.width, bounds.height) / SAMPLES_A_SIDE;
    this.columns = Math.ceil(bounds.width / this.step);
    this.rows = Math.ceil(bounds.height / this.step);
    this.marks = new Uint8Array(this.columns * this.rows);
  }

  /** For each row of points in the window, the marks of those points. */
  private *rowsIn({ x, y, width, height }: Window): Generator<Uint8Array> {
    const columnAt = (at: number): number => clamp(Math.round((at - this.bounds.x) / this.step), 0, this.columns);
    const rowAt = (at: number): number => clamp(Math.round((at - this.bounds.y) / this.step), 0, this.rows);
    for (let row = rowAt(y); row < rowAt(y + height); row++) {
      yield this.marks.subarray(row * this.columns + columnAt(x), row * this.columns + columnAt(x + width));
    }
  }

  mark(windows: readonly Window[], mark: 0 | 1): this {
    for (const window of windows) for (const row of this.rowsIn(window)) row.fill(mark);
    return this;
  }

  countIn(window: Window): number {
    let count = 0;
    for (const row of this.rowsIn(window)) for (const mark of row) count += mark;
    return count;
  }

  get markedArea(): number {
    return this.countIn(this.bounds) * this.step ** 2;
  }
}

function boundsOf(windows: readonly Window[]): Window {
  const x = windows.reduce((least, window) => Math.min(least, window.x), Infinity);
  const y = windows.reduce((least, window) => Math.min(least, window.y), Infinity);
  const right = windows.reduce((most, window) => Math.max(most, window.x + window.width), -Infinity);
  const bottom = windows.reduce((most, window) => Math.max(most, window.y + window.height), -Infinity);
  return { x, y, width: right - x, height: bottom - y };
}

/** The area that was painted `before` and is not `after`. Undefined if only a small move or trim explains the loss. */
export function bareGround(before: readonly PaintedPicture[], after: PaintedPicture): BareGround | undefined {
  const inNewPixels = (picture: PaintedPicture, window: Window): Window =>
    windowOf(after.geoTransform, placeWindow(picture.geoTransform, window, window, 'exact'), window);
  const oldPaint = before
    .flatMap((picture) => picture.painted.map((window) => inNewPixels(picture, window)))
    .filter((window) => area(window) > 0);
  if (oldPaint.length === 0) return undefined;

  const bounds = boundsOf(oldPaint);
  const painted = new Samples(bounds).mark(oldPaint, 1);
  const footprints = before.map((picture) => windowOf(after.geoTransform, picture.geoTransform, picture));
  const longestSide = footprints.reduce((most, { width, height }) => Math.max(most, width, height), 0);
  const tolerance = clamp(
    TOLERANCE * Math.sqrt(painted.markedArea),
    MIN_TOLERANCE * longestSide,
    MAX_TOLERANCE * longestSide,
  );
  const nearNewPaint = after.painted.map((window) => grown(window, tolerance));
  const bare = new Samples(bounds).mark(oldPaint, 1).mark(nearNewPaint, 0);

  const shareWithin = (window: Window): number => bare.countIn(window) / Math.max(1, painted.countIn(window));
  const share = shareWithin(bounds);
  return share > 0 ? { share, shareWithin } : undefined;
}
