// Rewrites a progressive JPEG's coefficients as one or more baseline JPEGs, with no loss of quality.

import { groupBy } from '../../common/collections.ts';
import { CorruptJpeg } from '../../formats/jpeg/markers.ts';
import { area, intersection, type Window, wholeOf } from '../../geo/window.ts';
import { BitWriter, type Sink, toFile } from './bit-writer.ts';
import { CoefficientRows, withJpeg } from './coefficient-rows.ts';
import type { Plane } from './scan-cursor.ts';
import { AC_CODES, DC_CODES, putValue } from './usual-codes.ts';

/** One baseline JPEG to be made from a window of the source. */
export interface RecodedPiece {
  /** The part of the source to copy. It must start on the edge of an MCU (minimum coded unit). */
  readonly window: Window;
  /** Opens the output. It is called when the window's first row is reached. */
  open(): Sink;
}

const END_OF_BLOCK = 0x00;
const SIXTEEN_ZEROS = 0xf0;

/** Writes one window of the source as a baseline JPEG, one MCU row at a time. */
class PieceCoder {
  private readonly writer: BitWriter;
  private readonly dc = new Int32Array(3);

  constructor(
    private readonly source: CoefficientRows,
    private readonly window: Window,
    sink: Sink,
    private readonly grey: boolean,
  ) {
    this.writer = new BitWriter(sink, source.jpeg.headerFor(window, grey));
  }

  /** Writes one block: its DC difference, and then each non-zero AC value with the number of zeros before it. */
  private writeBlock(component: number, { coefficients, lastNonZero }: Plane, block: number): void {
    const codes = AC_CODES[component]!;
    const start = 64 * block;
    const last = lastNonZero[block]!;
    putValue(this.writer, DC_CODES[component]!, 0, coefficients[start]! - this.dc[component]!);
    this.dc[component] = coefficients[start]!;
    for (let k = 1, zeros = 0; k <= last; k++) {
      const value = coefficients[start + k]!;
      if (value === 0) {
        zeros++;
        continue;
      }
      for (; zeros > 15; zeros -= 16) putValue(this.writer, codes, SIXTEEN_ZEROS >> 4, 0);
      putValue(this.writer, codes, zeros, value);
      zeros = 0;
    }
    if (last < 63) putValue(this.writer, codes, END_OF_BLOCK, 0);
  }

  /** Writes the brightness blocks of the loaded row. A grey JPEG stores plain rows of blocks, not grouped into MCUs. */
  private writeGreyRow(top: number): void {
    const { x, y, width, height } = this.window;
    const plane = this.source.planes[0]!;
    for (let line = 0; line < plane.down && top + 8 * line < y + height; line++) {
      for (let block = x / 8; 8 * block < x + width; block++) this.writeBlock(0, plane, line * plane.stride + block);
    }
  }

  /** Writes the blocks of every component in the loaded row, one MCU after another. */
  private writeColourRow(): void {
    const { planes, jpeg } = this.source;
    const { x, width } = this.window;
    for (let unit = x / jpeg.unit.width; unit * jpeg.unit.width < x + width; unit++) {
      for (let c = 0; c < planes.length; c++) {
        const plane = planes[c]!;
        for (let line = 0; line < plane.down; line++)
          for (let i = 0; i < plane.across; i++)
            this.writeBlock(c, plane, line * plane.stride + unit * plane.across + i);
      }
    }
  }

  /** Writes the loaded MCU row, which starts at pixel row `top`. Returns true if that completed the JPEG. */
  addRow(top: number): boolean {
    if (this.grey) this.writeGreyRow(top);
    else this.writeColourRow();
    const isLast = top + this.source.jpeg.unit.height >= this.window.y + this.window.height;
    if (isLast) this.writer.close();
    return isLast;
  }
}

/** Writes each piece as a baseline JPEG, in one pass down the source. With `grey`, only brightness is written. */
export async function recode(
  source: CoefficientRows,
  pieces: readonly RecodedPiece[],
  grey: boolean,
  onProgress?: (fraction: number) => void,
): Promise<void> {
  const { jpeg } = source;
  if (pieces.some(({ window }) => area(intersection(window, wholeOf(jpeg))) !== area(window)))
    throw new CorruptJpeg('its header has changed');
  const byTop = groupBy(pieces, ({ window }) => window.y);
  let open: PieceCoder[] = [];
  for (let row = 0; row < source.rows; row++) {
    const top = row * jpeg.unit.height;
    open.push(...(byTop.get(top) ?? []).map((piece) => new PieceCoder(source, piece.window, piece.open(), grey)));
    if (open.length > 0) await source.load(row);
    open = open.filter((coder) => !coder.addRow(top));
    if (row % 32 === 31) onProgress?.(row / source.rows);
  }
}

/** One window of the source as a baseline JPEG in memory. */
export async function recodeToBuffer(source: CoefficientRows, window: Window, grey: boolean): Promise<Buffer> {
  const parts: Buffer[] = [];
  await recode(source, [{ window, open: () => (bytes) => parts.push(Buffer.from(bytes)) }], grey);
  return Buffer.concat(parts);
}

/**
 * Splits a progressive JPEG file into baseline JPEG files without loss. Unless `stopsEarly` is set, the rest of the
 * file is read too, so that damage anywhere in it is found.
 */
export function splitProgressive(
  file: string,
  pieces: readonly { file: string; window: Window }[],
  onProgress?: (fraction: number) => void,
  stopsEarly = false,
): Promise<void> {
  return withJpeg(file, async (fd) => {
    const source = new CoefficientRows(fd, 'all');
    await recode(
      source,
      pieces.map((piece) => ({ window: piece.window, open: () => toFile(piece.file) })),
      false,
      onProgress,
    );
    if (!stopsEarly) await source.finish();
  });
}
