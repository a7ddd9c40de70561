// Reads a progressive JPEG one row of MCUs (minimum coded units) at a time. Each scan has its own cursor, and all the
// cursors advance together, so one row's coefficients are completed without holding any other row's in memory.

import fs from 'node:fs';
import path from 'node:path';
import { fileReader } from '../../disk/file-reader.ts';
import { HeaderError } from '../../formats/headers/image-header.ts';
import { CorruptJpeg } from '../../formats/jpeg/markers.ts';
import { type ProgressiveJpeg, readProgressiveJpeg, type Scan, scansOf } from '../../formats/jpeg/progressive.ts';
import { area } from '../../geo/window.ts';
import { damageError } from '../decode/decoded.ts';
import { type CursorState, type Plane, ScanCursor } from './scan-cursor.ts';

/**
 * Which scans to read: all of them, those of the first (brightness) component, or only that component's first scan,
 * which gives a thumbnail at ⅛ size.
 */
export type Detail = 'all' | 'grey' | 'thumbnail';

/** How many MCU rows lie between bookmarks, which are the saved positions that reading can go back to. */
const BOOKMARK_EVERY = 16;

/** Opens a JPEG file for the duration of `work`. Any error in its format is reported as a damaged picture. */
export async function withJpeg<T>(file: string, work: (fd: number) => Promise<T>): Promise<T> {
  const fd = fs.openSync(file, 'r');
  try {
    return await work(fd);
  } catch (error) {
    throw error instanceof CorruptJpeg || error instanceof HeaderError
      ? damageError(path.basename(file), error.message)
      : error;
  } finally {
    fs.closeSync(fd);
  }
}

/** The scans that must be read to get the given level of detail. */
function scansFor(fd: number, jpeg: ProgressiveJpeg, detail: Detail): Scan[] {
  const scans: Scan[] = [];
  for (const scan of scansOf(fileReader(fd), fs.fstatSync(fd).size, jpeg)) {
    const hasFirst = scan.components[0]?.index === 0;
    if (hasFirst || detail === 'all') scans.push(scan);
    if (hasFirst && detail === 'thumbnail') break;
  }
  return scans;
}

/** The DCT coefficients of a progressive JPEG. `planes` holds those of the MCU row that was loaded last. */
export class CoefficientRows {
  readonly jpeg: ProgressiveJpeg;
  readonly planes: readonly Plane[];
  readonly rows: number;
  private readonly cursors: readonly ScanCursor[];
  private readonly bookmarks: CursorState[][] = [];
  private next = 0;

  constructor(fd: number, detail: Detail) {
    const jpeg = readProgressiveJpeg(fileReader(fd), fs.fstatSync(fd).size);
    if (!jpeg || area(jpeg) === 0) throw new CorruptJpeg('it is not a standard progressive JPEG');
    this.jpeg = jpeg;
    this.rows = Math.ceil(jpeg.height / jpeg.unit.height);
    this.planes = jpeg.components.map(({ id, across, down, table }) => {
      const stride = across * Math.ceil(jpeg.width / jpeg.unit.width);
      return {
        id,
        across,
        down,
        table,
        stride,
        coefficients: new Int16Array(64 * stride * down),
        lastNonZero: new Uint8Array(stride * down),
      };
    });
    this.cursors = scansFor(fd, jpeg, detail).map((scan) => new ScanCursor(fd, jpeg, scan, this.planes));
  }

  /** Decodes the next MCU row into `planes`, first saving a bookmark if one is due. */
  private advance(): void {
    if (this.next === this.bookmarks.length * BOOKMARK_EVERY)
      this.bookmarks.push(this.cursors.map(({ state }) => state));
    for (const { coefficients, lastNonZero } of this.planes) {
      coefficients.fill(0);
      lastNonZero.fill(0);
    }
    for (const cursor of this.cursors) cursor.addRow(this.next);
    this.next++;
  }

  /** Loads an MCU row into `planes`. A row that has been read before is reached from the nearest bookmark above it. */
  async load(row: number): Promise<void> {
    const nearest = Math.min(this.bookmarks.length - 1, Math.floor(row / BOOKMARK_EVERY));
    if (row < this.next || nearest * BOOKMARK_EVERY > this.next) {
      for (const [i, cursor] of this.cursors.entries()) cursor.state = this.bookmarks[nearest]![i]!;
      this.next = nearest * BOOKMARK_EVERY;
    }
    while (this.next <= row) {
      this.advance();
      // Yield to the event loop, so that the worker notices if its parent process has gone.
      if (this.next % 32 === 0) await new Promise(setImmediate);
    }
  }

  /** Reads on to the end, so that damage anywhere is found. */
  async finish(): Promise<void> {
    if (this.next < this.rows) await this.load(this.rows - 1);
    for (const cursor of this.cursors) cursor.finish();
  }
}
