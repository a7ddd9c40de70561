// Joins baseline JPEGs side by side without decoding them. Each has its own Huffman tables, so every code is replaced
// with the standard table's code, and the values are unchanged. An MCU (minimum coded unit) is one group of blocks.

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
import { ignoreUnreadableJpeg } from '../jpeg/streamed.ts';
import { AC_CODES, DC_CODES, putValue } from '../jpeg/usual-codes.ts';
import { type OpenFile, openForJob } from '../open-files.ts';

/** How many bits index the table of `buildTranslationTable`. They often hold two or three codes with their values. */
const RUN_BITS = 11;
const ENDS_BLOCK = 1 << 20;

/**
 * Builds a table that translates several AC codes at once from a tile's Huffman table to the standard one. For each
 * value of the next `RUN_BITS` bits it has two numbers. The first is the bits to write. The second packs, from the low
 * byte up, their length, the number of input bits used, the number of coefficients and the `ENDS_BLOCK` flag. It is 0
 * if the bits hold no whole code.
 */
function buildTranslationTable(symbols: Uint16Array, codes: Int32Array): Int32Array {
  const translations = new Int32Array(2 << RUN_BITS);
  for (let nextBits = 0; nextBits < 1 << RUN_BITS; nextBits++) {
    let written = 0;
    let length = 0;
    let bitsRead = 0;
    let coefficients = 0;
    let endFlag = 0;
    while (!endFlag) {
      const entry = symbols[(nextBits << (16 - RUN_BITS + bitsRead)) & 0xffff]!;
      const symbol = entry >> 8;
      const size = symbol & 15;
      const code = codes[symbol]!;
      const end = bitsRead + (entry & 255) + size;
      const newLength = length + (code & 255) + size;
      if (entry === 0 || code === 0 || end > RUN_BITS || newLength > 24 || coefficients + (symbol >> 4) >= 15) break;
      written =
        (((written << (code & 255)) | (code >> 8)) << size) | ((nextBits >> (RUN_BITS - end)) & ((1 << size) - 1));
      length = newLength;
      bitsRead = end;
      coefficients += (symbol >> 4) + 1;
      endFlag = symbol === 0 ? ENDS_BLOCK : 0;
    }
    translations.set([written, length | (bitsRead << 8) | (coefficients << 16) | endFlag], 2 * nextBits);
  }
  return translations;
}

/**
 * The joined JPEG that is being written. It remembers each component's last DC value, as the next is coded relative to
 * it.
 */
class JoinedJpegWriter {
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

  /** Writes `units` MCUs of flat `GAP_GREY`, for an area that no tile covers. */
  putGap({ components, lumaDcQuantiser = 1 }: BaselineJpeg, units: number): void {
    // A DC value is 8 × (the block's mean − 128).
    const brightness = Math.ceil((8 * (GAP_GREY - 128)) / lumaDcQuantiser);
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

/** A tile's baseline JPEG, which is copied to the output one MCU row at a time. */
class TileJpegReader {
  readonly jpeg: BaselineJpeg;
  readonly unitsPerRow: number;
  private readonly file: OpenFile;
  private readonly stream: CodedStream;
  private readonly walker: BlockWalker;
  private readonly blocks: readonly BlockCode[];
  private readonly symbols: readonly CodeTable[];
  private readonly translations: readonly Int32Array[];
  private readonly dc = new Int32Array(3);
  private bit = 0;
  private units = 0;

  constructor({ dir, source, header }: RasterFile) {
    this.file = openForJob(path.join(dir, source), 'r');
    const jpeg = readBaselineJpeg(fileReader(this.file.fd));
    if (!jpeg || sizeKey(jpeg) !== sizeKey(header)) throw new CorruptJpeg('its header has changed');
    this.jpeg = jpeg;
    this.unitsPerRow = Math.ceil(jpeg.width / jpeg.unit.width);
    this.blocks = blockCodes(jpeg);
    this.symbols = jpeg.components.map(({ ac }) => new CodeTable(ac));
    this.translations = this.symbols.map(({ long }, c) => buildTranslationTable(long, AC_CODES[c]!));
    this.stream = new CodedStream(
      this.file.fd,
      jpeg.dataStart,
      this.unitsPerRow * this.blocks.length * MAX_BLOCK_BYTES,
    );
    this.walker = new BlockWalker(this.stream.view);
  }

  /** Copies one block's AC coefficients in the standard codes, and returns the bit position after them in the tile. */
  private copyAc(component: number, start: number, writer: BitWriter): number {
    const { view } = this.stream;
    const symbols = this.symbols[component]!;
    const translations = this.translations[component]!;
    const codes = AC_CODES[component]!;
    let bit = start;
    for (let next = 1; next < 64; ) {
      const nextBits = view.getUint32(bit >>> 3) << (bit & 7);
      const at = 2 * (nextBits >>> (32 - RUN_BITS));
      const run = translations[at + 1]!;
      // A full block has no end-of-block code, so its last codes are read one at a time.
      if (run !== 0 && next + ((run >> 16) & 15) <= 64) {
        writer.put(translations[at]!, run & 255);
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

  copyRow(output: JoinedJpegWriter): void {
    const { stream, walker, blocks, dc, jpeg } = this;
    let bit = stream.ensure(this.bit);
    for (let unit = 0; unit < this.unitsPerRow; unit++, this.units++) {
      if (jpeg.restartInterval > 0 && this.units > 0 && this.units % jpeg.restartInterval === 0) {
        bit = stream.restart(bit);
        dc.fill(0);
      }
      for (let b = 0; b < blocks.length; b++) {
        const { component } = blocks[b]!;
        bit = walker.readDc(blocks[b]!, bit);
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

  /** Checks that the tile's data ends where it should, and closes its file. */
  finish(): void {
    this.stream.finish(this.bit);
    this.close();
  }
}

/** Writes the given rows of the canvas to `file`. The JPEG header is written only if they start at the top. */
async function joinRows(
  { size, tiles }: CanvasJob,
  rows: Strip,
  file: string,
  onProgress: (fraction: number) => void,
): Promise<void> {
  const first = new TileJpegReader(tiles[0]!.file);
  const { jpeg: firstJpeg } = first;
  const { unit } = firstJpeg;
  first.close();
  const unitsPerRow = Math.ceil(size.width / unit.width);
  const header = rows.start === 0 ? withRestarts(firstJpeg.standardHeaderFor(size), unitsPerRow) : Buffer.alloc(0);
  const output = new JoinedJpegWriter(new BitWriter(toFile(file), header));
  const inputs = new Map<CanvasTile, TileJpegReader>();
  const fromLeft = tiles.toSorted((a, b) => a.window.x - b.window.x);
  for (let top = rows.start; top < rows.start + rows.length; top += unit.height) {
    let unitsWritten = 0;
    for (const tile of fromLeft) {
      const { x, y, height } = tile.window;
      if (top < y || top >= y + height) continue;
      const input = remember(inputs, tile, () => new TileJpegReader(tile.file));
      output.putGap(firstJpeg, x / unit.width - unitsWritten);
      input.copyRow(output);
      unitsWritten = x / unit.width + input.unitsPerRow;
      if (top + unit.height < y + height) continue;
      input.finish();
      inputs.delete(tile);
    }
    output.putGap(firstJpeg, unitsPerRow - unitsWritten);
    output.endRow(top + unit.height < size.height ? restartMarker(top / unit.height) : MARKER.end);
    if (top % (32 * unit.height) !== 0) continue;
    onProgress((top - rows.start) / rows.length);
    await new Promise(setImmediate);
  }
}

/**
 * Writes some rows of a lossless canvas, which must start and end between tiles. Each MCU row ends with a restart
 * marker, so the files for all the rows can be concatenated to make the canvas. Returns false if a tile is damaged or
 * cannot be joined in this way.
 */
export function joinJpegs(
  job: CanvasJob,
  rows: Strip,
  file: string,
  onProgress: (fraction: number) => void,
): Promise<boolean> {
  return joinRows(job, rows, file, onProgress).then(
    () => true,
    (error) => ignoreUnreadableJpeg(error) ?? false,
  );
}
