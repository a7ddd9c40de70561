// Splits a baseline JPEG without decoding it. Each block's bits are copied unchanged to its piece. Only DC values
// depend on the previous block, so only the first MCU (minimum coded unit) after each cut has to be coded again.

import { fileReader } from '../../disk/file-reader.ts';
import { type BaselineJpeg, readBaselineJpeg } from '../../formats/jpeg/baseline.ts';
import { CorruptJpeg, huffmanCodes } from '../../formats/jpeg/markers.ts';
import { area, intersection, scaleWindow, type Window, wholeOf } from '../../geo/window.ts';
import { BitWriter, toFile } from './bit-writer.ts';
import { type BlockCode, BlockWalker, blockCodes, MAX_BLOCK_BYTES } from './block-walker.ts';
import { CodedStream } from './coded-stream.ts';
import { withJpeg } from './coefficient-rows.ts';

/** A DC value is a signed 11-bit number. One outside that range means that the data is corrupt. */
const DC_LIMIT = 1024;

/** A piece that is being written. */
interface Target {
  readonly file: string;
  readonly window: Window;
  /** The piece's window, counted in MCUs. */
  readonly units: Window;
  /** The last DC value written, for each component. */
  readonly dc: Int32Array;
  writer?: BitWriter;
}

/** Reads a baseline JPEG one MCU row at a time, and copies parts of each row to the pieces. */
class Splitter {
  private readonly stream: CodedStream;
  private readonly walker: BlockWalker;
  private readonly blocks: readonly BlockCode[];
  private readonly dcCodes: readonly Map<number, { code: number; bits: number }>[];
  private readonly unitsPerRow: number;
  /** For each MCU of the row just read: its first bit, the bit after its end, and the DC values before and after it. */
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  private readonly dcBefore: Int32Array;
  private readonly dcAfter: Int32Array;
  private readonly dc = new Int32Array(3);
  private bit = 0;

  constructor(
    fd: number,
    private readonly jpeg: BaselineJpeg,
  ) {
    this.blocks = blockCodes(jpeg);
    this.dcCodes = jpeg.components.map(({ dc }) => new Map(huffmanCodes(dc).map((code) => [code.symbol, code])));
    this.unitsPerRow = Math.ceil(jpeg.width / jpeg.unit.width);
    this.stream = new CodedStream(fd, jpeg.dataStart, this.unitsPerRow * this.blocks.length * MAX_BLOCK_BYTES);
    this.walker = new BlockWalker(this.stream.view);
    this.starts = new Int32Array(this.unitsPerRow);
    this.ends = new Int32Array(this.unitsPerRow);
    this.dcBefore = new Int32Array(3 * this.unitsPerRow);
    this.dcAfter = new Int32Array(3 * this.unitsPerRow);
  }

  /** Whether a restart marker comes just before this MCU. */
  private restartsAt(row: number, unit: number): boolean {
    const index = row * this.unitsPerRow + unit;
    return this.jpeg.restartInterval > 0 && index > 0 && index % this.jpeg.restartInterval === 0;
  }

  /** Reads the next MCU row, and records the bit positions and DC values of each MCU in it. */
  walkRow(row: number): void {
    const { stream, walker, blocks, dc, dcBefore, dcAfter } = this;
    let bit = stream.ensure(this.bit);
    for (let unit = 0; unit < this.unitsPerRow; unit++) {
      if (this.restartsAt(row, unit)) {
        bit = stream.restart(bit);
        dc.fill(0);
      }
      this.starts[unit] = bit;
      for (let c = 0; c < 3; c++) dcBefore[3 * unit + c] = dc[c]!;
      for (let b = 0; b < blocks.length; b++) {
        const block = blocks[b]!;
        bit = walker.skipAc(block, walker.readDc(block, bit));
        const value = dc[block.component]! + walker.difference;
        if (value < -DC_LIMIT || value >= DC_LIMIT) throw new CorruptJpeg('its brightness runs out of range');
        dc[block.component] = value;
      }
      for (let c = 0; c < 3; c++) dcAfter[3 * unit + c] = dc[c]!;
      this.ends[unit] = bit;
      if (bit > 8 * stream.end) throw new CorruptJpeg('it ends too soon');
    }
    this.bit = bit;
  }

  /**
   * Copies the MCUs from `first` to `last`, which have no restart marker between them, to a piece. The first DC value
   * of each component is coded again, relative to the piece's previous block.
   *
   * @example The first block has DC 40, coded as −3 from the 43 to its left. If the piece's last was 52, it is coded −12.
   */
  private copyRun(writer: BitWriter, { dc }: Target, first: number, last: number): void {
    const { walker, blocks } = this;
    const { view } = this.stream;
    let bit = this.starts[first]!;
    for (const [b, block] of blocks.entries()) {
      const { component } = block;
      let from = bit;
      const acStart = walker.readDc(block, bit);
      if (component !== blocks[b - 1]?.component) {
        const difference = this.dcBefore[3 * first + component]! + walker.difference - dc[component]!;
        const size = 32 - Math.clz32(Math.abs(difference));
        const { code, bits } = this.dcCodes[component]!.get(size)!;
        writer.put(code, bits);
        writer.put(difference < 0 ? difference + (1 << size) - 1 : difference, size);
        from = acStart;
      }
      bit = walker.skipAc(block, acStart);
      writer.copy(view, from, bit);
    }
    writer.copy(view, bit, this.ends[last]!);
    dc.set(this.dcAfter.subarray(3 * last, 3 * last + 3));
  }

  /** Copies a piece's part of the row just read. The piece's file is created at its first row and ended at its last. */
  copyRow(row: number, target: Target): void {
    const { x, y, width, height } = target.units;
    target.writer ??= new BitWriter(toFile(target.file), this.jpeg.headerFor(target.window));
    for (let first = x, unit = x; unit < x + width; unit++) {
      if (unit + 1 < x + width && !this.restartsAt(row, unit + 1)) continue;
      this.copyRun(target.writer, target, first, unit);
      first = unit + 1;
    }
    if (row < y + height - 1) return;
    target.writer.close();
    target.writer = undefined;
  }

  finish(): void {
    this.stream.finish(this.bit);
  }
}

/**
 * Splits a baseline JPEG file into pieces without loss. Each window must start on the edge of an MCU. The whole file is
 * read, so that damage anywhere in it is found.
 */
export function splitJpeg(
  file: string,
  pieces: readonly { file: string; window: Window }[],
  onProgress: (fraction: number) => void,
): Promise<void> {
  return withJpeg(file, async (fd) => {
    const jpeg = readBaselineJpeg(fileReader(fd));
    if (!jpeg || pieces.some(({ window }) => area(intersection(window, wholeOf(jpeg))) !== area(window)))
      throw new CorruptJpeg('its header has changed');
    const { unit } = jpeg;
    const targets = pieces.map((piece): Target => {
      const { x, y, width, height } = scaleWindow(piece.window, { x: 1 / unit.width, y: 1 / unit.height });
      const units = {
        x: Math.round(x),
        y: Math.round(y),
        width: Math.ceil(width - 1e-6),
        height: Math.ceil(height - 1e-6),
      };
      return { ...piece, units, dc: new Int32Array(3) };
    });
    const splitter = new Splitter(fd, jpeg);
    const rows = Math.ceil(jpeg.height / unit.height);
    for (let row = 0; row < rows; row++) {
      splitter.walkRow(row);
      for (const target of targets)
        if (row >= target.units.y && row < target.units.y + target.units.height) splitter.copyRow(row, target);
      if (row % 32 !== 31) continue;
      onProgress(row / rows);
      // Yield to the event loop, so that the worker notices if its parent process has gone.
      await new Promise(setImmediate);
    }
    splitter.finish();
  });
}
