import { CorruptJpeg } from '../../formats/jpeg/markers.ts';
import type { ProgressiveJpeg, Sampling, Scan } from '../../formats/jpeg/progressive.ts';
import { BAD_CODE, bitsAt, CodeTable, valueAt } from './code-table.ts';
import { CodedStream } from './coded-stream.ts';

/** The blocks of one colour component, for one row of MCUs (minimum coded units). */
export interface Plane extends Sampling {
  /** The number of blocks in each of the plane's `down` rows. */
  readonly stride: number;
  /** The 64 coefficients of each block, in zigzag order. */
  readonly coefficients: Int16Array;
  /** The index of each block's last non-zero coefficient. Most blocks end early, and the rest need not be examined. */
  readonly lastNonZero: Uint8Array;
}

/** The saved state from which a cursor can continue at the start of a row. */
export interface CursorState {
  readonly bookmark: number;
  readonly emptyBlocks: number;
  readonly dc: readonly number[];
}

/** The zero-run length that, with a size of 0, stands for sixteen zeros. A shorter one starts a run of empty blocks. */
const SIXTEEN_ZEROS = 15;

/** Decodes one scan of a progressive JPEG row by row, adding its bits to the coefficients in the shared planes. */
export class ScanCursor {
  private readonly stream: CodedStream;
  private readonly view: DataView;
  private readonly codes: readonly CodeTable[];
  private bit = 0;
  /** How many of the next blocks have nothing new in this scan. */
  private emptyBlocks = 0;
  private readonly dc = new Int32Array(3);

  constructor(
    fd: number,
    private readonly jpeg: ProgressiveJpeg,
    private readonly scan: Scan,
    private readonly planes: readonly Plane[],
  ) {
    const blocks = scan.components.reduce((sum, { index }) => sum + planes[index]!.lastNonZero.length, 0);
    // A coefficient takes at most 16 bits of code and 15 of value.
    this.stream = new CodedStream(fd, scan.dataStart, 4 * blocks * (scan.last - scan.first + 2));
    this.view = this.stream.view;
    this.codes = scan.components.map(({ table }) => new CodeTable(table));
  }

  get state(): CursorState {
    return { bookmark: this.stream.bookmark(this.bit), emptyBlocks: this.emptyBlocks, dc: [...this.dc] };
  }

  set state({ bookmark, emptyBlocks, dc }: CursorState) {
    this.bit = this.stream.seek(bookmark);
    this.emptyBlocks = emptyBlocks;
    this.dc.set(dc);
  }

  /** Decodes a block's DC coefficient, or one more bit of it if this is a refinement scan. */
  private decodeDc(component: number, { coefficients }: Plane, block: number): void {
    const { view, scan } = this;
    if (scan.refines) {
      coefficients[64 * block]! |= bitsAt(view, this.bit++, 1) << scan.shift;
      return;
    }
    const entry = this.codes[component]!.at(view, this.bit);
    const size = entry >> 8;
    const value = this.dc[component]! + valueAt(view, this.bit + (entry & 255), size);
    if (size > 11 || Math.abs(value << scan.shift) > 2048) throw new CorruptJpeg('its brightness runs out of range');
    this.bit += (entry & 255) + size;
    this.dc[component] = value;
    coefficients[64 * block] = value << scan.shift;
  }

  /**
   * Decodes the first bits of the scan's AC coefficients, for the blocks from `from` up to `to`. They are coded as runs
   * of zeros, each followed by a value.
   */
  private decodeFirstAc({ coefficients, lastNonZero }: Plane, from: number, to: number): void {
    const { view } = this;
    const { first, last, shift } = this.scan;
    const codes = this.codes[0]!;
    let { bit } = this;
    let block = from + this.emptyBlocks;
    for (; block < to; block++) {
      const start = 64 * block;
      let lastWritten = 0;
      for (let k = first; k <= last; k++) {
        const entry = codes.at(view, bit);
        const zeros = entry >> 12;
        const size = (entry >> 8) & 15;
        bit += entry & 255;
        if (size === 0 && zeros < SIXTEEN_ZEROS) {
          if (lastWritten > lastNonZero[block]!) lastNonZero[block] = lastWritten;
          lastWritten = 0;
          block += (1 << zeros) + bitsAt(view, bit, zeros) - 1;
          bit += zeros;
          break;
        }
        k += zeros;
        if (size === 0) continue;
        if (k > last || size + shift > 10) throw new CorruptJpeg(BAD_CODE);
        coefficients[start + k] = valueAt(view, bit, size) << shift;
        bit += size;
        lastWritten = k;
      }
      if (lastWritten > 0 && lastWritten > lastNonZero[block]!) lastNonZero[block] = lastWritten;
    }
    this.emptyBlocks = block - to;
    this.bit = bit;
  }

  /**
   * Decodes one more bit of the scan's AC coefficients, for the blocks from `from` up to `to`. Each non-zero
   * coefficient gets a correction bit, and some zeros become ±1 at this bit position.
   */
  private refineAc({ coefficients, lastNonZero }: Plane, from: number, to: number): void {
    const { view } = this;
    const { bytes } = this.stream;
    const { first, last, shift } = this.scan;
    const codes = this.codes[0]!;
    const bitValue = 1 << shift;
    let { bit, emptyBlocks } = this;
    for (let block = from; block < to; block++) {
      const start = 64 * block;
      const lastKnown = start + Math.min(last, lastNonZero[block]!);
      let at = start + first;
      while (emptyBlocks === 0 && at <= start + last) {
        const entry = codes.at(view, bit);
        let zeros = entry >> 12;
        const size = (entry >> 8) & 15;
        bit += entry & 255;
        if (size === 0 && zeros < SIXTEEN_ZEROS) {
          emptyBlocks = (1 << zeros) + bitsAt(view, bit, zeros);
          bit += zeros;
          break;
        }
        const newValue = size * (2 * ((bytes[bit >>> 3]! >> (7 - (bit & 7))) & 1) - 1) * bitValue;
        bit += size;
        for (; at <= lastKnown; at++) {
          const known = coefficients[at]!;
          if (known === 0 && zeros-- === 0) break;
          if (known === 0) continue;
          coefficients[at] = known + ((bytes[bit >>> 3]! >> (7 - (bit & 7))) & 1) * ((known >> 31) | 1) * bitValue;
          bit++;
        }
        if (zeros > 0) at += zeros;
        if (size > 0) {
          if (size > 1 || at > start + last) throw new CorruptJpeg(BAD_CODE);
          coefficients[at] = newValue;
          if (at - start > lastNonZero[block]!) lastNonZero[block] = at - start;
        }
        at++;
      }
      if (emptyBlocks === 0) continue;
      emptyBlocks--;
      for (; at <= lastKnown; at++) {
        const known = coefficients[at]!;
        if (known === 0) continue;
        coefficients[at] = known + ((bytes[bit >>> 3]! >> (7 - (bit & 7))) & 1) * ((known >> 31) | 1) * bitValue;
        bit++;
      }
    }
    this.emptyBlocks = emptyBlocks;
    this.bit = bit;
  }

  /**
   * Splits a line of `length` MCUs at its restart markers, and calls `decode` for each part. `before` is the number of
   * MCUs in the scan before this line.
   */
  private betweenRestarts(before: number, length: number, decode: (from: number, to: number) => void): void {
    const interval = this.scan.restartInterval || Infinity;
    for (let from = 0; from < length; ) {
      const sinceRestart = (before + from) % interval;
      if (sinceRestart === 0 && before + from > 0) {
        this.bit = this.stream.restart(this.bit);
        this.emptyBlocks = 0;
        this.dc.fill(0);
      }
      const to = Math.min(length, from + interval - sinceRestart);
      decode(from, to);
      from = to;
    }
  }

  /** Decodes the DC coefficients of the MCUs from `from` up to `to`, in a scan that has several components. */
  private decodeInterleavedDc(from: number, to: number): void {
    const planes = this.scan.components.map(({ index }) => this.planes[index]!);
    for (let unit = from; unit < to; unit++) {
      for (let c = 0; c < planes.length; c++) {
        const plane = planes[c]!;
        for (let y = 0; y < plane.down; y++)
          for (let x = 0; x < plane.across; x++) this.decodeDc(c, plane, y * plane.stride + unit * plane.across + x);
      }
    }
  }

  /**
   * Decodes one MCU row of a scan that has a single component. Such a scan stops at the picture's edge, and is not
   * padded to whole MCUs.
   */
  private decodeSingleComponentRow(row: number): void {
    const { scan, jpeg } = this;
    const plane = this.planes[scan.components[0]!.index]!;
    const across = Math.ceil((jpeg.width * plane.across) / jpeg.unit.width);
    const lines = Math.min(plane.down, Math.ceil((jpeg.height * plane.down) / jpeg.unit.height) - row * plane.down);
    for (let y = 0; y < lines; y++) {
      const start = y * plane.stride;
      this.betweenRestarts((row * plane.down + y) * across, across, (from, to) => {
        if (scan.first === 0) for (let block = from; block < to; block++) this.decodeDc(0, plane, start + block);
        else if (scan.refines) this.refineAc(plane, start + from, start + to);
        else this.decodeFirstAc(plane, start + from, start + to);
      });
    }
  }

  /** Adds this scan's data for the next MCU row, whose number is `row`, to the planes. */
  addRow(row: number): void {
    const units = Math.ceil(this.jpeg.width / this.jpeg.unit.width);
    this.bit = this.stream.ensure(this.bit);
    if (this.scan.components.length === 1) this.decodeSingleComponentRow(row);
    else this.betweenRestarts(row * units, units, (from, to) => this.decodeInterleavedDc(from, to));
    if (this.bit > 8 * this.stream.end) throw new CorruptJpeg('it ends too soon');
  }

  finish(): void {
    this.stream.finish(this.bit);
  }
}
