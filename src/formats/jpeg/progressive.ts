// The frame and the scans of a progressive JPEG. Each scan holds some bits of some coefficients, for the whole picture.

import type { Size } from '../../geo/affine.ts';
import type { ReadAt } from '../headers/image-header.ts';
import {
  CorruptJpeg,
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
import { type Segment, segmentsIn } from './segments.ts';
import { STANDARD_TABLES } from './usual-tables.ts';

/** One component (Y, Cb or Cr), and how many of its blocks are in each minimum coded unit. */
export interface Sampling {
  readonly id: number;
  readonly across: number;
  readonly down: number;
  /** The number of the component's quantisation table. */
  readonly table: number;
}

export interface ProgressiveJpeg extends Size {
  /** The size in pixels of one minimum coded unit. */
  readonly unit: Size;
  readonly components: readonly [Sampling, ...Sampling[]];
  /** The quantisation step that the first component's DC values are multiplied by. */
  readonly dcStep: number;
  /** Builds the header of a baseline JPEG of this size, with the standard Huffman tables. */
  headerFor(size: Size, firstComponentOnly: boolean): Buffer;
}

/**
 * One pass over a progressive JPEG, which holds some bits of a range of coefficients.
 *
 * @example libjpeg's second scan is `{ first: 1, last: 5, shift: 2 }`: five coefficients of Y, less their two low bits.
 */
export interface Scan {
  /** The components in the scan, each with its index in the frame. */
  readonly components: readonly { readonly index: number; readonly table?: HuffmanTable }[];
  /** `first` and `last` are the range of coefficients in the scan, in zigzag order. 0 is the DC coefficient. */
  readonly first: number;
  readonly last: number;
  /** How many low bits of each coefficient are left to later scans. */
  readonly shift: number;
  /** Whether the scan adds one bit to values from an earlier scan. */
  readonly refines: boolean;
  /** The number of minimum coded units between restart markers, or 0 if there are no restart markers. */
  readonly restartInterval: number;
  /** The file offset at which the scan's coded data starts. */
  readonly dataStart: number;
}

/** The most scans to accept, since each needs a buffer. Real files have about ten. */
const MAX_SCANS = 64;

/** Parses a frame header. Returns undefined unless the JPEG is 8-bit, with one or three supported components. */
function parseFrame(frame: Buffer, keptSegments: readonly Segment[]): ProgressiveJpeg | undefined {
  const count = frame[5] ?? 0;
  if (frame[0] !== 8 || (count !== 1 && count !== 3) || frame.length !== 6 + 3 * count) return undefined;
  const components = Array.from({ length: count }, (_, i): Sampling => {
    // A lone component is coded block by block, whatever its sampling says.
    const sampling = count === 1 ? 0x11 : frame.readUInt8(7 + 3 * i);
    return {
      id: frame.readUInt8(6 + 3 * i),
      across: sampling >> 4,
      down: sampling & 15,
      table: frame.readUInt8(8 + 3 * i),
    };
  }) as [Sampling, ...Sampling[]];
  const [first] = components;
  const quantisation = keptSegments.filter(({ marker }) => marker === MARKER.quantisation).map(({ body }) => body);
  const dcStep = dcQuantiserOf(quantisation, first.table);
  const isSupported = ({ across, down, table }: Sampling): boolean =>
    Math.min(across, down) >= 1 &&
    across <= first.across &&
    down <= first.down &&
    dcQuantiserOf(quantisation, table) !== undefined;
  const blocks = components.reduce((sum, { across, down }) => sum + across * down, 0);
  if (!dcStep || !components.every(isSupported) || blocks > MAX_BLOCKS || Math.max(first.across, first.down) > 4)
    return undefined;
  return {
    width: frame.readUInt16BE(3),
    height: frame.readUInt16BE(1),
    unit: { width: 8 * first.across, height: 8 * first.down },
    components,
    dcStep,
    headerFor(size, firstComponentOnly) {
      const coded = firstComponentOnly ? [{ ...first, across: 1, down: 1 }] : components;
      const componentBytes = coded.flatMap(({ id, across, down, table }) => [id, 16 * across + down, table]);
      // Baseline allows only 8-bit quantisation tables.
      const kind = quantisation.some((body) => body.length % 65 !== 0) ? MARKER.extended : MARKER.baseline;
      return Buffer.concat([
        Buffer.from([0xff, 0xd8]),
        ...keptSegments.map(({ marker, body }) => segment(marker, body)),
        resized(segment(kind, [8, 0, 0, 0, 0, coded.length, ...componentBytes]), size),
        ...huffmanSegments(STANDARD_TABLES),
        segment(MARKER.scan, [coded.length, ...coded.flatMap(({ id }, i) => [id, i === 0 ? 0 : 0x11]), 0, 63, 0]),
      ]);
    },
  };
}

/** Reads a progressive JPEG's header. Undefined for any other kind of JPEG, such as CMYK or arithmetic coding. */
export function readProgressiveJpeg(read: ReadAt, size: number): ProgressiveJpeg | undefined {
  const keptSegments: Segment[] = [];
  let frame: Buffer | undefined;
  try {
    for (const each of segmentsIn(read, size)) {
      const { marker, body } = each;
      if (marker === MARKER.scan) return frame && parseFrame(frame, keptSegments);
      if (marker === MARKER.progressive) frame ??= body;
      if ([MARKER.quantisation, MARKER.jfif, MARKER.adobe].includes(marker)) keptSegments.push(each);
    }
  } catch (error) {
    if (!(error instanceof CorruptJpeg)) throw error;
  }
  return undefined;
}

/** Parses a scan's header, and throws CorruptJpeg if it is invalid. */
function parseScan(
  { body, end }: Segment,
  jpeg: ProgressiveJpeg,
  tables: ReadonlyMap<number, HuffmanTable>,
  restartInterval: number,
): Scan {
  const count = body[0] ?? 0;
  const [first = 0, last = 0, bits = 0] = body.subarray(-3);
  const shift = bits & 15;
  const refines = bits >> 4 > 0;
  const components = Array.from({ length: count }, (_, i) => {
    const selectors = body[2 + 2 * i] ?? 0;
    const index = jpeg.components.findIndex(({ id }) => id === body[1 + 2 * i]);
    return { index, table: tables.get(first === 0 ? selectors >> 4 : 0x10 + (selectors & 15)) };
  });
  const hasValidRange = first === 0 ? last === 0 : first <= last && last < 64 && count === 1;
  const hasValidComponents = components.every(
    ({ index, table }, i) =>
      index > (components[i - 1]?.index ?? -1) && ((first === 0 && refines) || (table && spareCodes(table) >= 1)),
  );
  if (
    count < 1 ||
    body.length !== 4 + 2 * count ||
    !hasValidRange ||
    !hasValidComponents ||
    shift > 13 ||
    (refines && bits >> 4 !== shift + 1)
  )
    throw new CorruptJpeg('one of its scans makes no sense');
  return { components, first, last, shift, refines, restartInterval, dataStart: end };
}

/** Yields the scans in order. Finding a scan means reading through the one before, so stop as early as possible. */
export function* scansOf(read: ReadAt, size: number, jpeg: ProgressiveJpeg): Generator<Scan> {
  const tables = new Map<number, HuffmanTable>();
  /** For each coefficient of each component, the low bits that are still to come. */
  const pendingBits = jpeg.components.map(() => Array<number | undefined>(64).fill(undefined));
  let [restartInterval, scans, frames] = [0, 0, 0];
  for (const each of segmentsIn(read, size)) {
    const { marker, body } = each;
    if (marker === MARKER.scan && scans++ < MAX_SCANS) {
      const scan = parseScan(each, jpeg, tables, restartInterval);
      for (const bits of scan.components.map(({ index }) => pendingBits[index] ?? [])) {
        const isInOrder = bits
          .slice(scan.first, scan.last + 1)
          .every((left) => left === (scan.refines ? scan.shift + 1 : undefined));
        if (!isInOrder || (scan.first > 0 && bits[0] === undefined))
          throw new CorruptJpeg('its scans are out of order');
        bits.fill(scan.shift, scan.first, scan.last + 1);
      }
      yield scan;
    } else if (marker === MARKER.restart && body.length === 2) restartInterval = body.readUInt16BE(0);
    else {
      const isMetadata = marker >> 4 === MARKER.jfif >> 4 || marker === MARKER.comment;
      const isHeader =
        scans === 0 && (marker === MARKER.quantisation || (marker === MARKER.progressive && frames++ === 0));
      if (!isMetadata && !isHeader && !(marker === MARKER.huffman && readTables(body, tables)))
        throw new CorruptJpeg('it has a marker out of place');
    }
  }
}
