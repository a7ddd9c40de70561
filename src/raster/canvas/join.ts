// Joins baseline JPEGs side by side without decoding them. Each has its own Huffman tables, so every code is swapped for
// the usual table's, and the values stay as they are.

import path from 'node:path';
import { remember } from '../../common/collections.ts';
import { fileReader } from '../../disk/file-reader.ts';
import { type BaselineJpeg, readBaselineJpeg } from '../../formats/jpeg/baseline.ts';
import { CorruptJpeg, MARKER, restartMarker, withRestarts } from '../../formats/jpeg/markers.ts';
import { sizeKey } from '../../geo/affine.ts';
import type { Strip } from '../../geo/layout.ts';
import { type CanvasJob, type CanvasTile, GAP_GREY, type RasterFile } from '../jobs.ts';
import { BitWriter, toFile } from '../jpeg/bit-writer.ts';
import { type BlockCode, BlockWalker, blockCodes, MAX_BLOCK_BYTES } from '../jpeg/block-walker.ts';
import { BAD_CODE, bitsAt, CodeTable } from '../jpeg/code-table.ts';
import { CodedStream } from '../jpeg/coded-stream.ts';
import { unlessUnusual } from '../jpeg/streamed.ts';
import { AC_CODES, DC_CODES, putValue } from '../jpeg/usual-codes.ts';
import { type OpenFile, openForJob } from '../open-files.ts';

/** Most codes are short, so this many bits often hold two or three with their values. */
const RUN_BITS = 11;
const ENDS_BLOCK = 1 << 20;

/**
 * By the next `RUN_BITS` bits, two numbers for the whole codes among them. The first is what to write in their place.
 * The second has its length in the low byte, the bits that are passed in the next, and then the coefficients; or is 0.
 */
function swapsOf(symbols: Uint16Array, codes: Int32Array): Int32Array {
  const swaps = new Int32Array(2 << RUN_BITS);
  for (let ahead = 0; ahead < 1 << RUN_BITS; ahead++) {
    let [written, length, passed, coefficients, ends] = [0, 0, 0, 0, 0];
    while (!ends) {
      const entry = symbols[(ahead << (16 - RUN_BITS + passed)) & 0xffff]!;
      const [symbol, size, code] = [entry >> 8, (entry >> 8) & 15, codes[entry >> 8]!];
      const [end, longer] = [passed + (entry & 255) + size, length + (code & 255) + size];
      if (entry === 0 || code === 0 || end > RUN_BITS || longer > 24 || coefficients + (symbol >> 4) >= 15) break;
      written = (((written << (code & 255)) | (code >> 8)) << size) | ((ahead >> (RUN_BITS - end)) & ((1 << size) - 1));
      [length, passed, coefficients, ends] = [
        longer,
        end,
        coefficients + (symbol >> 4) + 1,
        symbol === 0 ? ENDS_BLOCK : 0,
      ];
    }
    swaps.set([written, length | (passed << 8) | (coefficients << 16) | ends], 2 * ahead);
  }
  return swaps;
}

/** Where the joined blocks go, and the last DC value of each component. */
class Output {
  private readonly dc = new Int32Array(3);

  constructor(readonly writer: BitWriter) {}

  endRow(marker: number): void {
    this.writer.close(marker);
    this.dc.fill(0);
  }

  putDc(component: number, value: number): void {
    putValue(this.writer, DC_CODES[component]!, 0, value - this.dc[component]!);
    this.dc[component] = value;
  }

  /** A DC value is eight times its block's mean, less the middle grey. */
  putGap({ components, brightnessStep = 1 }: BaselineJpeg, units: number): void {
    const brightness = Math.ceil((8 * (GAP_GREY - 128)) / brightnessStep);
    for (let unit = 0; unit < units; unit++) {
      for (const [c, { blocks }] of components.entries()) {
        for (let block = 0; block < blocks; block++) {
          this.putDc(c, c === 0 ? brightness : 0);
          putValue(this.writer, AC_CODES[c]!, 0, 0);
        }
      }
    }
  }
}

class Input {
  readonly jpeg: BaselineJpeg;
  readonly across: number;
  private readonly file: OpenFile;
  private readonly stream: CodedStream;
  private readonly walker: BlockWalker;
  private readonly blocks: readonly BlockCode[];
  private readonly symbols: readonly CodeTable[];
  private readonly swaps: readonly Int32Array[];
  private readonly dc = new Int32Array(3);
  private bit = 0;
  private units = 0;

  constructor({ dir, source, header }: RasterFile) {
    this.file = openForJob(path.join(dir, source), 'r');
    const jpeg = readBaselineJpeg(fileReader(this.file.fd));
    if (!jpeg || sizeKey(jpeg) !== sizeKey(header)) throw new CorruptJpeg('its header has changed');
    this.jpeg = jpeg;
    this.across = Math.ceil(jpeg.width / jpeg.unit.width);
    this.blocks = blockCodes(jpeg);
    this.symbols = jpeg.components.map(({ ac }) => new CodeTable(ac));
    this.swaps = this.symbols.map(({ long }, c) => swapsOf(long, AC_CODES[c]!));
    this.stream = new CodedStream(this.file.fd, jpeg.dataStart, this.across * this.blocks.length * MAX_BLOCK_BYTES);
    this.walker = new BlockWalker(this.stream.view);
  }

  private copyAc(component: number, start: number, writer: BitWriter): number {
    const { view } = this.stream;
    const symbols = this.symbols[component]!;
    const swaps = this.swaps[component]!;
    const codes = AC_CODES[component]!;
    let bit = start;
    for (let next = 1; next < 64; ) {
      const ahead = view.getUint32(bit >>> 3) << (bit & 7);
      const at = 2 * (ahead >>> (32 - RUN_BITS));
      const run = swaps[at + 1]!;
      // A full block has no end mark, so its last codes are taken one by one.
      if (run !== 0 && next + ((run >> 16) & 15) <= 64) {
        writer.put(swaps[at]!, run & 255);
        bit += (run >> 8) & 255;
        next += (run >> 16) & 15;
        if (run & ENDS_BLOCK) break;
        continue;
      }
      const entry = symbols.at(view, bit);
      const symbol = entry >> 8;
      const size = symbol & 15;
      const code = codes[symbol]!;
      next += (symbol >> 4) + 1;
      if (code === 0 || next > 64) throw new CorruptJpeg(BAD_CODE);
      bit += entry & 255;
      writer.put(code >> 8, code & 255);
      writer.put(bitsAt(view, bit, size), size);
      bit += size;
      if (symbol === 0) break;
    }
    return bit;
  }

  copyRow(output: Output): void {
    const { stream, walker, blocks, dc, jpeg } = this;
    let bit = stream.ensure(this.bit);
    for (let unit = 0; unit < this.across; unit++, this.units++) {
      if (jpeg.restartInterval > 0 && this.units > 0 && this.units % jpeg.restartInterval === 0) {
        bit = stream.restart(bit);
        dc.fill(0);
      }
      for (let b = 0; b < blocks.length; b++) {
        const { component } = blocks[b]!;
        bit = walker.passDc(blocks[b]!, bit);
        dc[component]! += walker.difference;
        output.putDc(component, dc[component]!);
        bit = this.copyAc(component, bit, output.writer);
      }
      if (bit > 8 * stream.end) throw new CorruptJpeg('it ends too soon');
    }
    this.bit = bit;
  }

  close(): void {
    this.file.close();
  }

  finish(): void {
    this.stream.finish(this.bit);
    this.close();
  }
}

async function joinRows(
  { size, tiles }: CanvasJob,
  rows: Strip,
  file: string,
  onProgress: (fraction: number) => void,
): Promise<void> {
  const first = new Input(tiles[0]!.file);
  const { jpeg: model } = first;
  const { unit } = model;
  first.close();
  const across = Math.ceil(size.width / unit.width);
  const header = rows.start === 0 ? withRestarts(model.usualHeaderFor(size), across) : Buffer.alloc(0);
  const output = new Output(new BitWriter(toFile(file), header));
  const inputs = new Map<CanvasTile, Input>();
  const fromLeft = tiles.toSorted((a, b) => a.window.x - b.window.x);
  for (let top = rows.start; top < rows.start + rows.length; top += unit.height) {
    let done = 0;
    for (const tile of fromLeft) {
      const { x, y, height } = tile.window;
      if (top < y || top >= y + height) continue;
      const input = remember(inputs, tile, () => new Input(tile.file));
      output.putGap(model, x / unit.width - done);
      input.copyRow(output);
      done = x / unit.width + input.across;
      if (top + unit.height < y + height) continue;
      input.finish();
      inputs.delete(tile);
    }
    output.putGap(model, across - done);
    output.endRow(top + unit.height < size.height ? restartMarker(top / unit.height) : MARKER.end);
    if (top % (32 * unit.height) !== 0) continue;
    onProgress((top - rows.start) / rows.length);
    await new Promise(setImmediate);
  }
}

/**
 * Writes some rows of a lossless job, which start and end between tiles. Each row of units ends in a restart, so the
 * files of all the rows, one after another, are the canvas. Returns whether the tiles allowed it.
 */
export function joinJpegs(
  job: CanvasJob,
  rows: Strip,
  file: string,
  onProgress: (fraction: number) => void,
): Promise<boolean> {
  return joinRows(job, rows, file, onProgress).then(
    () => true,
    (error) => unlessUnusual(error) ?? false,
  );
}
