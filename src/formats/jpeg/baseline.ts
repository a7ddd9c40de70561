// The parts of a baseline JPEG that splitting it needs.
import type { Size } from '../../geo/affine.ts';
import type { ReadAt } from '../headers/image-header.ts';

export interface HuffmanTable {
  /** How many codes there are of each length, from 1 to 16 bits. */
  readonly counts: readonly number[];
  /** In the order of their codes. */
  readonly symbols: readonly number[];
}

export interface Component {
  /** Its blocks in each unit. */
  readonly blocks: number;
  readonly dc: HuffmanTable;
  readonly ac: HuffmanTable;
}

export interface BaselineJpeg extends Size {
  /** The pixels of one minimum coded unit: the smallest piece that holds whole blocks of every component. */
  readonly unit: Size;
  readonly components: readonly Component[];
  /** In units; 0 for no restart markers. */
  readonly restartInterval: number;
  /** Where the coded blocks start. */
  readonly dataStart: number;
  /** Everything that comes before the coded blocks, for a piece of this size. */
  headerFor(size: Size): Buffer;
}

const MARKER = {
  baseline: 0xc0,
  extended: 0xc1,
  huffman: 0xc4,
  scan: 0xda,
  quantisation: 0xdb,
  restart: 0xdd,
  jfif: 0xe0,
  adobe: 0xee,
  comment: 0xfe,
};
const MAX_SEGMENTS = 10_000;
const MAX_BLOCKS = 10;
/** A difference between two DC values has 0 to 11 bits. */
const DC_SIZES = Array.from({ length: 12 }, (_, size) => size);

/** Each symbol's code and its length. */
export function huffmanCodes({ counts, symbols }: HuffmanTable): { symbol: number; code: number; bits: number }[] {
  let [code, next] = [0, 0];
  return counts.flatMap((count, i) => {
    const codes = symbols.slice(next, next + count).map((symbol, k) => ({ symbol, code: code + k, bits: i + 1 }));
    [code, next] = [2 * (code + count), next + count];
    return codes;
  });
}

/** The 16-bit codes that are left over. One must be, since a code of all ones is not allowed. */
function spareCodes({ counts }: HuffmanTable): number {
  return counts.reduce((left, count, i) => left - count * 2 ** (15 - i), 2 ** 16);
}

/** An optimised table lacks the sizes that its image never needed. They are added after the rest, whose codes stay. */
function completed(table: HuffmanTable): HuffmanTable {
  const missing = DC_SIZES.filter((size) => !table.symbols.includes(size));
  return {
    counts: table.counts.with(15, (table.counts[15] ?? 0) + missing.length),
    symbols: [...table.symbols, ...missing],
  };
}

function segment(marker: number, body: Uint8Array | readonly number[]): Buffer {
  return Buffer.from([0xff, marker, (body.length + 2) >> 8, (body.length + 2) & 0xff, ...body]);
}

/** By the byte that gives their class and number. Returns whether they are whole. */
function readTables(body: Buffer, into: Map<number, HuffmanTable>): boolean {
  for (let at = 0; at < body.length; ) {
    const counts = [...body.subarray(at + 1, at + 17)];
    const end = counts.reduce((sum, count) => sum + count, at + 17);
    if (end > body.length || end - at - 17 > 256) return false;
    const [id, table] = [body.readUInt8(at), { counts, symbols: [...body.subarray(at + 17, end)] }];
    into.set(id, id < 0x10 ? completed(table) : table);
    at = end;
  }
  return true;
}

function describe(
  frame: Buffer,
  scan: Buffer,
  tables: ReadonlyMap<number, HuffmanTable>,
): Pick<BaselineJpeg, 'unit' | 'components'> | undefined {
  const count = frame[5] ?? 0;
  const oneScan = scan[0] === count && scan.length === 4 + 2 * count && scan.subarray(-3).toString('hex') === '003f00';
  if (frame[0] !== 8 || (count !== 1 && count !== 3) || frame.length !== 6 + 3 * count || !oneScan) return undefined;
  const components: (Component & { across: number; down: number })[] = [];
  for (let i = 0; i < count; i++) {
    // A lone component is coded block by block, whatever its sampling says.
    const sampling = count === 1 ? 0x11 : frame.readUInt8(7 + 3 * i);
    const [across, down, selectors] = [sampling >> 4, sampling & 15, scan.readUInt8(2 + 2 * i)];
    const [dc, ac] = [tables.get(selectors >> 4), tables.get(0x10 + (selectors & 15))];
    if (scan[1 + 2 * i] !== frame[6 + 3 * i] || !dc || !ac || spareCodes(dc) < 1 || spareCodes(ac) < 1)
      return undefined;
    if (dc.symbols.some((size) => size > 15) || Math.min(across, down) < 1 || Math.max(across, down) > 4)
      return undefined;
    components.push({ blocks: across * down, dc, ac, across, down });
  }
  if (components.reduce((sum, { blocks }) => sum + blocks, 0) > MAX_BLOCKS) return undefined;
  return {
    unit: {
      width: 8 * Math.max(...components.map(({ across }) => across)),
      height: 8 * Math.max(...components.map(({ down }) => down)),
    },
    components,
  };
}

/** Nothing for any other kind of JPEG, which has to be decoded instead. */
export function readBaselineJpeg(read: ReadAt): BaselineJpeg | undefined {
  const kept: Buffer[] = [];
  const tables = new Map<number, HuffmanTable>();
  let [frame, restartInterval]: [Buffer | undefined, number] = [undefined, 0];
  for (let at = 2, step = 0; step < MAX_SEGMENTS; step++) {
    const head = Buffer.from(read(at, 4));
    const [marker, length] = [head.readUInt8(1), head.readUInt16BE(2)];
    if (head[0] !== 0xff || length < 2) return undefined;
    const start = at + 4;
    const body = (): Buffer => Buffer.from(read(start, length - 2));
    at += 2 + length;
    // Adobe's segment says whether the colours are RGB. Other metadata, and any colour profile, is left behind.
    if ([MARKER.quantisation, MARKER.jfif, MARKER.adobe].includes(marker)) kept.push(Buffer.concat([head, body()]));
    else if ((marker === MARKER.baseline || marker === MARKER.extended) && !frame)
      frame = Buffer.concat([head, body()]);
    else if (marker === MARKER.restart && length === 4) restartInterval = body().readUInt16BE(0);
    else if (marker === MARKER.huffman) {
      if (!readTables(body(), tables)) return undefined;
    } else if (marker === MARKER.scan && frame) {
      const [ownFrame, scan] = [frame, body()];
      const layout = describe(frame.subarray(4), scan, tables);
      const huffman = [...tables].map(([id, { counts, symbols }]) =>
        segment(MARKER.huffman, [id, ...counts, ...symbols]),
      );
      const headerFor = ({ width, height }: Size): Buffer => {
        const sized = Buffer.from(ownFrame);
        sized.writeUInt16BE(height, 5);
        sized.writeUInt16BE(width, 7);
        return Buffer.concat([Buffer.from([0xff, 0xd8]), ...kept, sized, ...huffman, segment(MARKER.scan, scan)]);
      };
      return (
        layout && {
          ...layout,
          width: frame.readUInt16BE(7),
          height: frame.readUInt16BE(5),
          restartInterval,
          dataStart: at,
          headerFor,
        }
      );
    } else if (marker < MARKER.jfif || marker > MARKER.comment) return undefined;
  }
  return undefined;
}
