import { expect, test } from 'vitest';
import {
  fingerprintOfPicture,
  hasFingerprint,
  hashIn,
  isAsItWas,
  isOnlySampled,
  isSameFingerprint,
} from '../../src/folder/fingerprint.ts';
import { Scene, sha256, stateOf } from '../support/scene.ts';

const MIB = 2 ** 20;
const COMPRESSED = { width: 4000, height: 4000, bands: 3 };
const smallFile = () => new Scene([]).put('K.jpg', 'one');

/** A fake directory with one large file, whose bytes are all `fill`. It counts the bytes that are read. */
function largeFile(size, header, { fill = 0, stamp = `${size} 1000 1000` } = {}) {
  const dir = {
    bytesRead: 0,
    identity: () => stamp,
    header: () => header,
    inspect: (_, parse) =>
      parse((_offset, length) => {
        dir.bytesRead += length;
        return Buffer.of(fill);
      }, size),
  };
  return dir;
}
const LARGE = 32 * MIB + 1;
const SAMPLES = 512 * 4096;
const largeFingerprint = () => fingerprintOfPicture(largeFile(LARGE, COMPRESSED), 'K.jpg');

test('a file is hashed whole, whatever its length', () => {
  for (const length of [0, 3, MIB, MIB + 1]) {
    const bytes = Buffer.alloc(length, 'abcdefg');
    expect(hashIn(new Scene([]).put('K.jpg', bytes).dir, 'K.jpg')).toBe(sha256(bytes));
  }
});

test('samples of 4 KiB run from its first byte to its last, unless they would be all of it', () => {
  const bytes = Buffer.alloc(24_096, 'abcdefg');
  const hash = (part) => hashIn(new Scene([]).put('K.jpg', part).dir, 'K.jpg', 3);
  expect(hash(bytes)).toBe(sha256(Buffer.concat([0, 10_000, 20_000].map((at) => bytes.subarray(at, at + 4096)))));
  expect(hash(bytes.subarray(0, 12_000))).toBe(sha256(bytes.subarray(0, 12_000)));
});

test('a small picture has its size, its hash and its stamp, and one that cannot be read has nothing', () => {
  const { dir } = smallFile();
  expect(fingerprintOfPicture(dir, 'K.jpg')).toEqual({ bytes: 3, hash: sha256('one'), stamp: dir.identity('K.jpg') });
  expect(fingerprintOfPicture(dir, 'L.jpg')).toBeUndefined();
});

test.each([
  ['over 32 MiB and compressed', LARGE, COMPRESSED, true],
  ['of 32 MiB', 32 * MIB, COMPRESSED, false],
  ['not compressed', 48_000_000, COMPRESSED, false],
  ['with no header', LARGE, undefined, false],
])('a picture is sampled only if it is large and compressed: %s', (_, size, header, isSampled) => {
  const dir = largeFile(size, header);
  const { whole } = fingerprintOfPicture(dir, 'K.jpg');
  expect([whole !== undefined, dir.bytesRead]).toEqual([isSampled, size + (isSampled ? SAMPLES : 0)]);
});

test('a picture is the same if its bytes are, and is read only if its stamp differs and its size does not', () => {
  const fingerprint = fingerprintOfPicture(smallFile().dir, 'K.jpg');
  const compared = ({ dir }) => [hasFingerprint(dir, 'K.jpg', fingerprint), dir.bytesRead];
  expect(compared(smallFile())).toEqual([true, 0]);
  expect(compared(smallFile().put('K.jpg', 'one'))).toEqual([true, 3]);
  expect(compared(smallFile().put('K.jpg', 'two'))).toEqual([false, 3]);
  expect(compared(smallFile().put('K.jpg', 'three'))).toEqual([false, 0]);
  expect(compared(smallFile().remove('K.jpg'))).toEqual([false, 0]);
});

test.each([
  ['moved', `${LARGE} 1000 2000`, 0, true, SAMPLES],
  ['changed but kept its time', `${LARGE} 1000 2000`, 1, false, SAMPLES],
  ['saved again as it was', `${LARGE} 2000 2000`, 0, true, LARGE],
  ['saved again with a change', `${LARGE} 2000 2000`, 1, false, LARGE],
])('a large picture is read in full only if its time has changed: %s', (_, stamp, fill, isSame, bytesRead) => {
  const dir = largeFile(LARGE, COMPRESSED, { stamp, fill });
  expect([hasFingerprint(dir, 'K.jpg', largeFingerprint()), dir.bytesRead]).toEqual([isSame, bytesRead]);
});

test('a fingerprint with no hash of the whole is compared by its samples, and is reported as only sampled', () => {
  const old = { ...largeFingerprint(), whole: undefined };
  const [moved, saved] = [1000, 2000].map((time) => largeFile(LARGE, COMPRESSED, { stamp: `${LARGE} ${time} 2000` }));
  expect(hasFingerprint(saved, 'K.jpg', old)).toBe(true);
  expect([moved, saved].map((dir) => isOnlySampled(dir, 'K.jpg', old))).toEqual([false, true]);
  expect(isOnlySampled(largeFile(LARGE + 1e7, COMPRESSED), 'K.jpg', old)).toBe(true);
  expect(isOnlySampled(saved, 'K.jpg', largeFingerprint())).toBe(false);
  expect(isOnlySampled(smallFile().dir, 'K.jpg', stateOf('one'))).toBe(false);
});

test.each([
  [{ whole: 'a' }, { whole: 'a', hash: 'other' }, true],
  [{ whole: 'a' }, { whole: 'b' }, false],
  [{ whole: 'a' }, {}, true],
  [{}, { whole: 'a' }, true],
  [{}, { hash: 'other' }, false],
  [{}, { bytes: 4 }, false],
])('fingerprints with %j and %j are the same: %s', (a, b, isSame) => {
  expect(isSameFingerprint({ ...stateOf('one'), ...a }, { ...stateOf('one'), ...b })).toBe(isSame);
});

test('a file is as it was if it is here, in any case, with those bytes', () => {
  const { dir } = smallFile();
  const states = [stateOf('one'), stateOf('two'), { ...stateOf('one'), bytes: 4 }, undefined];
  expect(states.map((state) => isAsItWas(dir, 'k.JPG', state))).toEqual([true, false, false, false]);
  expect(isAsItWas(dir, 'L.jpg', stateOf('one'))).toBe(false);
});
