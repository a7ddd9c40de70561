// Joins baseline JPEGs side by side without decoding them. Each has its own Huffman tables, so every code is swapped for
// the usual table's, and the values stay as they are.

import fs from 'node:fs';
import path from 'node:path';
import { remember } from '../../common/collections.ts';
import { fileReader } from '../../disk/file-reader.ts';
import type { BaselineJpeg } from '../../formats/jpeg/baseline.ts';
import { readBaselineJpeg } from '../../formats/jpeg/baseline.ts';
import type { HuffmanTable } from '../../formats/jpeg/markers.ts';
import { CorruptJpeg, huffmanCodes } from '../../formats/jpeg/markers.ts';
import { sizeKey } from '../../geo/affine.ts';
import type { CanvasJob, CanvasTile, RasterFile } from '../jobs.ts';
import { BitWriter, toFile } from '../jpeg/bit-writer.ts';
import type { BlockCode } from '../jpeg/block-walker.ts';
import { BlockWalker, blockCodes, MAX_BLOCK_BYTES } from '../jpeg/block-walker.ts';
import { CodedStream } from '../jpeg/coded-stream.ts';
import { AC_CODES, DC_CODES, putValue } from '../jpeg/usual-codes.ts';

/** By the next 16 bits: the symbol in the high byte, and its code's length in the low one. 0 for no code. */
function symbolsOf(table: HuffmanTable): Uint16Array {
  const entries = new Uint16Array(2 ** 16);
  for (const { symbol, code, bits } of huffmanCodes(table))
    entries.fill((symbol << 8) | bits, code << (16 - bits), (code + 1) << (16 - bits));
  return entries;
}

/** Where the joined blocks go, and the last DC value of each component. */
class Output {
  private readonly dc = new Int32Array(3);

  constructor(readonly writer: BitWriter) {}

  putDc(component: number, value: number): void {
    putValue(this.writer, DC_CODES[component]!, 0, value - this.dc[component]!);
    this.dc[component] = value;
  }

  /** A DC value is eight times its block's mean, less the middle grey. */
  putWhite({ components, brightnessStep = 1 }: BaselineJpeg, units: number): void {
    const white = Math.ceil((8 * 127) / brightnessStep);
    for (let unit = 0; unit < units; unit++) {
      for (const [c, { blocks }] of components.entries()) {
        for (let block = 0; block < blocks; block++) {
          this.putDc(c, c === 0 ? white : 0);
          putValue(this.writer, AC_CODES[c]!, 0, 0);
        }
      }
    }
  }
}

class Input {
  readonly jpeg: BaselineJpeg;
  readonly across: number;
  private readonly fd: number;
  private readonly stream: CodedStream;
  private readonly walker: BlockWalker;
  private readonly blocks: readonly BlockCode[];
  private readonly symbols: readonly Uint16Array[];
  private readonly dc = new Int32Array(3);
  private bit = 0;
  private units = 0;

  constructor({ dir, source, header }: RasterFile) {
    this.fd = fs.openSync(path.join(dir, source), 'r');
    const jpeg = readBaselineJpeg(fileReader(this.fd));
    if (!jpeg || sizeKey(jpeg) !== sizeKey(header)) throw new CorruptJpeg('its header has changed');
    this.jpeg = jpeg;
    this.across = Math.ceil(jpeg.width / jpeg.unit.width);
    this.blocks = blockCodes(jpeg);
    this.symbols = jpeg.components.map(({ ac }) => symbolsOf(ac));
    this.stream = new CodedStream(this.fd, jpeg.dataStart, this.across * this.blocks.length * MAX_BLOCK_BYTES);
    this.walker = new BlockWalker(this.stream.view);
  }

  private copyAc(component: number, start: number, writer: BitWriter): number {
    const { view } = this.stream;
    const [symbols, codes] = [this.symbols[component]!, AC_CODES[component]!];
    let bit = start;
    for (let next = 1; next < 64; ) {
      const entry = symbols[(view.getUint32(bit >>> 3) << (bit & 7)) >>> 16]!;
      const symbol = entry >> 8;
      const size = symbol & 15;
      const code = codes[symbol]!;
      next += (symbol >> 4) + 1;
      if (entry === 0 || code === 0 || next > 64) throw new CorruptJpeg('it has a code that does not fit its block');
      bit += entry & 255;
      const value = ((view.getUint32(bit >>> 3) << (bit & 7)) >>> 16) >>> (16 - size);
      bit += size;
      if ((code & 255) + size <= 24) writer.put(((code >> 8) << size) | value, (code & 255) + size);
      else {
        writer.put(code >> 8, code & 255);
        writer.put(value, size);
      }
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

  finish(): void {
    fs.closeSync(this.fd);
    this.stream.finish(this.bit);
  }
}

/** The job is a lossless one. Throws `CorruptJpeg` if a tile turns out not to allow it. */
export async function joinJpegs(
  { size, tiles }: CanvasJob,
  file: string,
  onProgress: (fraction: number) => void,
): Promise<void> {
  const model = new Input(tiles[0]!.file).jpeg;
  const { unit } = model;
  const output = new Output(new BitWriter(toFile(file), model.usualHeaderFor(size)));
  const inputs = new Map<CanvasTile, Input>();
  const fromLeft = tiles.toSorted((a, b) => a.window.x - b.window.x);
  for (let top = 0; top < size.height; top += unit.height) {
    let done = 0;
    for (const tile of fromLeft) {
      const { x, y, height } = tile.window;
      if (top < y || top >= y + height) continue;
      const input = remember(inputs, tile, () => new Input(tile.file));
      output.putWhite(model, x / unit.width - done);
      input.copyRow(output);
      done = x / unit.width + input.across;
      if (top + unit.height < y + height) continue;
      input.finish();
      inputs.delete(tile);
    }
    output.putWhite(model, Math.ceil(size.width / unit.width) - done);
    if (top % (32 * unit.height) !== 0) continue;
    onProgress(top / size.height);
    await new Promise(setImmediate);
  }
  output.writer.close();
}
