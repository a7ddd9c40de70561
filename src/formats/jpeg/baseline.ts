// Reads the header of a baseline JPEG, so that the picture can be split without being decoded to pixels.

import type { Size } from '../../geo/affine.ts';
import type { ReadAt } from '../headers/image-header.ts';
import {
  DC_SIZES,
  dcQuantiserOf,
  type HuffmanTable,
  huffmanSegments,
  MARKER,
  MAX_BLOCKS,
  readTables,
  resized,
  segment,
  spareCodes,
} from './markers.ts';
import { STANDARD_TABLES } from './usual-tables.ts';

/** One colour component (such as Y, Cb or Cr), with the Huffman tables for its DC and AC coefficients. */
export interface Component {
  /** How many 8×8 blocks of this component are in each minimum coded unit. */
  readonly blocks: number;
  readonly dc: HuffmanTable;
  readonly ac: HuffmanTable;
}

export interface BaselineJpeg extends Size {
  /** The size in pixels of a minimum coded unit: the smallest piece that holds whole blocks of every component. */
  readonly unit: Size;
  readonly components: readonly Component[];
  /** The number of minimum coded units between restart markers, or 0 if there are no restart markers. */
  readonly restartInterval: number;
  /** The file offset at which the coded blocks start. */
  readonly dataStart: number;
  /** Builds everything that comes before the coded blocks, for a piece of the picture with this size. */
  headerFor(size: Size): Buffer;
  /**
   * Like `headerFor`, but with the standard Huffman tables and only what decoding needs. JPEGs for which this header is
   * equal can be joined.
   */
  standardHeaderFor(size: Size): Buffer;
  /** The quantisation step of the brightness component's DC values. Undefined for an RGB JPEG. */
  readonly lumaDcQuantiser?: number;
}

const MAX_SEGMENTS = 10_000;
/** The body of a JFIF segment that declares version 1.1, square pixels and no thumbnail. */
const PLAIN_JFIF = [...Buffer.from('JFIF\0'), 1, 1, 0, 0, 1, 0, 1, 0, 0];
/**
 * Adds the DC sizes that an optimised Huffman table lacks because its image never needed them. They go at the end, so
 * the existing codes do not change.
 */
function withAllDcSizes(table: HuffmanTable): HuffmanTable {
  const missing = DC_SIZES.filter((size) => !table.symbols.includes(size));
  return {
    counts: table.counts.with(15, (table.counts[15] ?? 0) + missing.length),
    symbols: [...table.symbols, ...missing],
  };
}

/**
 * Reads the unit size and the components from the frame and scan headers. Returns undefined unless the JPEG is valid,
 * 8-bit, and has one or three components in a single scan.
 */
function parseLayout(
  frame: Buffer,
  scan: Buffer,
  tables: ReadonlyMap<number, HuffmanTable>,
): Pick<BaselineJpeg, 'unit' | 'components'> | undefined {
  const count = frame[5] ?? 0;
  const isSingleFullScan =
    scan[0] === count && scan.length === 4 + 2 * count && scan.subarray(-3).toString('hex') === '003f00';
  if (frame[0] !== 8 || (count !== 1 && count !== 3) || frame.length !== 6 + 3 * count || !isSingleFullScan)
    return undefined;
  const components: (Component & { across: number; down: number })[] = [];
  for (let i = 0; i < count; i++) {
    // A lone component is coded block by block, whatever its sampling says.
    const sampling = count === 1 ? 0x11 : frame.readUInt8(7 + 3 * i);
    const across = sampling >> 4;
    const down = sampling & 15;
    const selectors = scan.readUInt8(2 + 2 * i);
    const dc = tables.get(selectors >> 4);
    const ac = tables.get(0x10 + (selectors & 15));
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

/** Reads a baseline JPEG's header. Returns undefined for any other kind of JPEG, which must be decoded instead. */
export function readBaselineJpeg(read: ReadAt): BaselineJpeg | undefined {
  const keptSegments: Buffer[] = [];
  const tables = new Map<number, HuffmanTable>();
  let [frame, restartInterval]: [Buffer | undefined, number] = [undefined, 0];
  for (let at = 2, step = 0; step < MAX_SEGMENTS; step++) {
    const head = Buffer.from(read(at, 4));
    const marker = head.readUInt8(1);
    const length = head.readUInt16BE(2);
    if (head[0] !== 0xff || length < 2) return undefined;
    const start = at + 4;
    const body = (): Buffer => Buffer.from(read(start, length - 2));
    at += 2 + length;
    // Adobe's segment says whether the colours are RGB. Other metadata, and any colour profile, is dropped.
    if ([MARKER.quantisation, MARKER.jfif, MARKER.adobe].includes(marker))
      keptSegments.push(Buffer.concat([head, body()]));
    else if ((marker === MARKER.baseline || marker === MARKER.extended) && !frame)
      frame = Buffer.concat([head, body()]);
    else if (marker === MARKER.restart && length === 4) restartInterval = body().readUInt16BE(0);
    else if (marker === MARKER.huffman) {
      if (!readTables(body(), tables)) return undefined;
    } else if (marker === MARKER.scan && frame) {
      const ownFrame = frame;
      const scan = body();
      const completedTables = new Map(
        [...tables].map(([id, table]) => [id, id < 0x10 ? withAllDcSizes(table) : table]),
      );
      const layout = parseLayout(frame.subarray(4), scan, completedTables);
      const headerFor = (size: Size): Buffer =>
        Buffer.concat([
          Buffer.from([0xff, 0xd8]),
          ...keptSegments,
          resized(ownFrame, size),
          ...huffmanSegments(completedTables),
          segment(MARKER.scan, scan),
        ]);
      const keptWithMarker = (...markers: number[]): Buffer[] =>
        keptSegments.filter((each) => markers.includes(each.readUInt8(1)));
      const ids = layout?.components.map((_, i) => scan.readUInt8(1 + 2 * i)) ?? [];
      const standardHeaderFor = (size: Size): Buffer =>
        Buffer.concat([
          Buffer.from([0xff, 0xd8]),
          segment(MARKER.jfif, PLAIN_JFIF),
          ...keptWithMarker(MARKER.quantisation),
          resized(ownFrame, size),
          ...huffmanSegments(STANDARD_TABLES),
          segment(MARKER.scan, [ids.length, ...ids.flatMap((id, i) => [id, i === 0 ? 0 : 0x11]), 0, 63, 0]),
        ]);
      // Without a JFIF segment, the colours are RGB if Adobe's segment says so or the first component's id is "R".
      const isRgb =
        keptWithMarker(MARKER.jfif).length === 0 && (keptWithMarker(MARKER.adobe)[0]?.at(-1) === 0 || ids[0] === 0x52);
      const quantisationBodies = keptWithMarker(MARKER.quantisation).map((each) => each.subarray(4));
      return (
        layout && {
          standardHeaderFor,
          lumaDcQuantiser: isRgb ? undefined : dcQuantiserOf(quantisationBodies, frame.readUInt8(12)),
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
