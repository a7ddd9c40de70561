// A JPEG that is split without being decoded must be checked first. Each case changes a few bytes of a sound file.
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { readBaselineJpeg } from '../../src/formats/jpeg/baseline.ts';
import {
  CorruptJpeg,
  dcQuantiserOf,
  huffmanCodes,
  readTables,
  restartMarker,
  spareCodes,
  withRestarts,
} from '../../src/formats/jpeg/markers.ts';
import { maskLength, unpackMask, withJpegMask } from '../../src/formats/jpeg/mask.ts';
import { readProgressiveJpeg, scansOf } from '../../src/formats/jpeg/progressive.ts';
import { STANDARD_TABLES } from '../../src/formats/jpeg/usual-tables.ts';
import { painted } from '../support/pictures.ts';

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const readerOf = (bytes) => (offset, length) => bytes.subarray(offset, offset + length);
const segment = (marker, body) => `ff${marker} ${(hex(body).length + 2).toString(16).padStart(4, '0')} ${body}`;
/** A Huffman table with `count` codes of one bit. */
const huffman = (id, symbols = '00', count = '01') => segment('c4', `${id} ${count} ${'00'.repeat(15)} ${symbols}`);

const PARTS = {
  metadata: '',
  quantisation: segment('db', `00 ${'07'.repeat(64)}`),
  tables: huffman('00') + huffman('10'),
  frame: '08 0015 0025 03 012100 021100 031100',
};

function jpegOf(frameMarker, scans, changes) {
  const { metadata, quantisation, tables, frame } = { ...PARTS, ...changes };
  return hex(`ffd8 ${metadata} ${quantisation} ${tables} ${segment(frameMarker, frame)} ${scans} ffd9`);
}

function baseline({ scan = '03 0100 0200 0300 003f00', marker = 'c0', ...changes } = {}) {
  return readBaselineJpeg(readerOf(jpegOf(marker, segment('da', scan), changes)));
}

const DC_SCAN = '03 0100 0200 0300 0000 01';
const scan = (body) => `${segment('da', body)} 12ff0034ffd056`;

function progressive(changes = {}, scans = scan(DC_SCAN)) {
  const bytes = jpegOf('c2', scans, changes);
  const jpeg = readProgressiveJpeg(readerOf(bytes), bytes.length);
  return jpeg && { ...jpeg, scans: [...scansOf(readerOf(bytes), bytes.length, jpeg)] };
}

test('a frame gives the size and the unit', () => {
  const expected = { width: 37, height: 21, unit: { width: 16, height: 8 } };
  expect(baseline()).toMatchObject({ ...expected, restartInterval: 0, lumaDcQuantiser: 7 });
  expect(baseline({ marker: 'c1', metadata: segment('fe', '41') + segment('dd', '0105') })).toMatchObject({
    restartInterval: 261,
  });
  expect(progressive()).toMatchObject({ ...expected, dcStep: 7 });
});

test.each([
  ['one component, whatever its sampling', '01 012200', 8, 8],
  ['ten blocks in a unit', '03 012400 021100 031100', 16, 32],
])('a frame with %s can be split', (_, components, width, height) => {
  const frame = `08 0015 0025 ${components}`;
  const isGrey = components.startsWith('01');
  expect(baseline({ frame, ...(isGrey && { scan: '01 0100 003f00' }) }).unit).toEqual({ width, height });
  expect(progressive({ frame }, scan('01 0100 0000 00')).unit).toEqual({ width, height });
});

test.each([
  ['12 bits', '0c 0015 0025 03 012100 021100 031100'],
  ['a spare byte', `${PARTS.frame} 00`],
  ['two components', '08 0015 0025 02 012100 021100'],
  ['no blocks across', '08 0015 0025 03 012100 020100 031100'],
  ['no blocks down', '08 0015 0025 03 012100 021000 031100'],
  ['five blocks across', '08 0015 0025 03 015100 021100 031100'],
  ['five blocks down', '08 0015 0025 03 011500 021100 031100'],
  ['eleven blocks in a unit', '08 0015 0025 03 013300 021100 031100'],
])('a frame with %s is left to the decoder', (_, frame) => {
  expect([baseline({ frame }), progressive({ frame })]).toEqual([undefined, undefined]);
});

test.each([
  ['a scan of one of its components', { scan: '01 0100 003f00' }],
  ['a scan of some coefficients', { scan: '03 0100 0200 0300 000500' }],
  ['a scan with a spare byte', { scan: '03 0100 0200 0300 00 003f00' }],
  ['components out of order', { scan: '03 0100 0300 0200 003f00' }],
  ['no DC table', { tables: huffman('10') }],
  ['no AC table', { tables: huffman('00') }],
  ['a DC code of all ones', { tables: huffman('00', '0001', '02') + huffman('10') }],
  ['an AC code of all ones', { tables: huffman('00') + huffman('10', '0001', '02') }],
  ['a DC value of 16 bits', { tables: huffman('00', '10') + huffman('10') }],
  ['a table that is cut short', { metadata: huffman('01', '') }],
  ['two frames', { metadata: segment('c0', PARTS.frame) }],
  ['a long restart interval', { metadata: segment('dd', '000005') }],
  ['a stray byte', { metadata: '00fe0002' }],
  ['a segment with no length', { metadata: 'fffe0001' }],
  ['arithmetic coding', { marker: 'c9' }],
])('a baseline JPEG with %s is left to the decoder', (_, changes) => {
  expect(baseline(changes)).toBeUndefined();
});

test('a JPEG stored as RGB has no brightness component, unless it has a JFIF segment', () => {
  const adobe = (transform) => segment('ee', `41646f6265 0064 0000 0000 ${transform}`);
  const namedRgb = { frame: '08 0015 0025 03 521100 471100 421100', scan: '03 5200 4700 4200 003f00' };
  const cases = [
    { metadata: adobe('00') },
    namedRgb,
    { metadata: adobe('01') },
    { metadata: segment('e0', '4a46494600') + adobe('00') },
  ];
  expect(cases.map((changes) => baseline(changes).lumaDcQuantiser)).toEqual([undefined, undefined, 7, 7]);
});

test.each([
  ['colour that is wider than its brightness', '03 011200 022100 031100'],
  ['colour that is higher than its brightness', '03 012100 021200 031100'],
  ['no table for its colour', '03 012100 021101 031100'],
  ['no table for its brightness', '03 012101 021100 031100'],
])('a progressive JPEG with %s is left to the decoder', (_, components) => {
  expect(progressive({ frame: `08 0015 0025 ${components}` })).toBeUndefined();
});

test('each scan has its coefficients, its bits and the restart interval then in force', () => {
  const later = [
    segment('dd', '0003'),
    scan('01 0200 013f 0d'),
    segment('e1', ''),
    segment('fe', ''),
    scan('01 0200 3f3f dc'),
    scan('01 0130 0000 10'),
  ];
  const { scans } = progressive({}, scan(DC_SCAN) + later.join(''));
  expect(
    scans.map(({ first, last, shift, refines, restartInterval }) => [first, last, shift, refines, restartInterval]),
  ).toEqual([
    [0, 0, 1, false, 0],
    [1, 63, 13, false, 3],
    [63, 63, 12, true, 3],
    [0, 0, 0, true, 3],
  ]);
});

test.each([
  ['no components', scan('00 0000 10')],
  ['a spare byte', scan('01 0100 00 0105 00')],
  ['DC and AC together', scan('01 0100 0005 10')],
  ['a band that runs backwards', scan('01 0100 0504 00')],
  ['a 65th coefficient', scan('01 0100 0140 00')],
  ['AC of two components', scan('02 0100 0200 0105 00')],
  ['an unknown component', scan('01 0900 0105 00')],
  ['components out of order', scan('02 0200 0100 0000 10')],
  ['a missing table', scan('01 0101 0105 00')],
  ['a code of all ones', huffman('10', '0001', '02') + scan('01 0100 0105 00')],
  ['a shift of 14', scan('01 0100 0105 0e')],
  ['two bits refined at once', scan('01 0100 0000 20')],
  ['a refinement of nothing', scan('01 0100 0105 10')],
  ['coefficients that were given before', scan('01 0100 0105 00') + scan('01 0100 0509 00')],
  ['a new quantisation table', PARTS.quantisation],
  ['a second frame', segment('c2', PARTS.frame)],
  ['a table that is cut short', huffman('01', '')],
  ['a long restart interval', segment('dd', '000005')],
  ['a segment with no length', 'fffe0001'],
])('after the first scan, %s is damage', (_, later) => {
  expect(() => progressive({}, scan(DC_SCAN) + later)).toThrow(CorruptJpeg);
});

test('AC before DC is damage, and so are more than 64 scans', () => {
  expect(() => progressive({}, scan('01 0100 0105 00'))).toThrow(CorruptJpeg);
  const oneByOne = Array.from({ length: 63 }, (_, i) =>
    scan(`01 0100 ${(i + 1).toString(16).padStart(2, '0').repeat(2)} 00`),
  );
  const sixtyFour = scan(DC_SCAN) + oneByOne.join('');
  expect(progressive({}, sixtyFour).scans).toHaveLength(64);
  expect(() => progressive({}, sixtyFour + scan('01 0200 0105 00'))).toThrow(CorruptJpeg);
});

test('Huffman codes count up, and double at each length', () => {
  const table = { counts: [0, 2, 1], symbols: [7, 8, 9] };
  expect(
    huffmanCodes(table).map(({ symbol, code, bits }) => `${symbol}=${code.toString(2).padStart(bits, '0')}`),
  ).toEqual(['7=00', '8=01', '9=100']);
  expect(spareCodes(table)).toBe((3 / 8) * 65536);
});

test('the standard Huffman tables are those that libjpeg writes', async () => {
  const bytes = await painted(8, 8).jpeg({ optimiseCoding: false }).toBuffer();
  const tables = new Map();
  for (let at = 2; bytes[at + 1] !== 0xda; at += 2 + bytes.readUInt16BE(at + 2)) {
    if (bytes[at + 1] === 0xc4) readTables(bytes.subarray(at + 4, at + 2 + bytes.readUInt16BE(at + 2)), tables);
  }
  expect(STANDARD_TABLES).toEqual(tables);
});

test('quantisation tables of 8 and 16 bits may share a segment, and the last one of a number counts', () => {
  const tables = [
    hex(`10 ${'0123'.repeat(64)} 01 ${'05'.repeat(64)} 02 ${'06'.repeat(64)}`),
    hex(`02 ${'09'.repeat(64)}`),
  ];
  expect([0, 1, 2, 3].map((number) => dcQuantiserOf(tables, number))).toEqual([0x123, 5, 9, undefined]);
});

test('restart markers go round in eights, and their interval is set just before the scan', () => {
  expect([0, 7, 8].map(restartMarker)).toEqual([0xd0, 0xd7, 0xd0]);
  expect(withRestarts(hex('ffd8 ffda0002'), 0x1ff)).toEqual(hex('ffd8 ffdd000401ff ffda0002'));
});

test('a JPEG that is smaller than its mask is padded, and still decodes', async () => {
  const size = { width: 1020, height: 600 };
  const jpeg = await painted(8, 8).jpeg().toBuffer();
  const noise = Buffer.alloc(128 * 600);
  for (let i = 0, state = 1; i < noise.length; i++) {
    state = (state * 48271) % 2147483647;
    noise[i] = state >> 8;
  }
  expect(maskLength(size)).toBe(noise.length);
  const file = withJpegMask(jpeg, noise, size);
  const start = file.readUInt32LE(file.length - 4);
  expect(start).toBeGreaterThanOrEqual(file.length / 2);
  expect(unpackMask(file.subarray(start, -4), size).equals(noise)).toBe(true);
  expect(unpackMask(file.subarray(start, -4), { width: 1024, height: 601 })).toBeUndefined();
  expect(await sharp(file).raw().toBuffer()).toEqual(await sharp(jpeg).raw().toBuffer());
});
