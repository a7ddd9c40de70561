import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { attempt, InputError } from '../../src/common/errors.ts';
import { LIMITS } from '../../src/common/limits.ts';
import { DiskDirectory } from '../../src/disk/disk-directory.ts';
import { scanDirectory } from '../../src/disk/scan.ts';
import { toGeoTransform } from '../../src/geo/affine.ts';
import { jpeg, Sandbox } from '../support/sandbox.ts';
import { describeWith, expectPlaced, gdal, info } from '../support/tools.ts';

const header = (box, name) => new DiskDirectory(box.dir, []).header(name);

/** 300×200, with its directory after 100 kB of pixels. */
function tiff() {
  const bytes = Buffer.alloc(100_040);
  bytes.write('4d4d002a000186a0', 'hex');
  bytes.write('0002' + '0100000300000001012c0000' + '0101000400000001000000c8', 100_000, 'hex');
  return bytes;
}

test('a JPEG with 600 kB of metadata, and a thumbnail in it, before its size', () => {
  const block = Buffer.concat([Buffer.from([0xff, 0xe1, 0xea, 0x62]), jpeg(160, 120)], 60_004);
  const box = new Sandbox({
    a: Buffer.concat([Buffer.from([0xff, 0xd8]), ...Array(10).fill(block), jpeg(4800, 7200, 0xc2).subarray(2)]),
  });
  expect(header(box, 'a')).toMatchObject({ width: 4800, height: 7200, progressive: true });
});

test('a TIFF whose directory is at its end', () => {
  expect(header(new Sandbox({ a: tiff() }), 'a')).toMatchObject({ format: 'tif', width: 300, height: 200 });
});

test('damaged headers give a size or one of our errors', () => {
  const box = new Sandbox();
  const start = fc.constantFrom(
    'ffd8ff',
    '89504e470d0a1a0a0000000d49484452',
    '49492a00080000000200000103',
    '4d4d002b00080000',
  );
  const bytes = fc.array(fc.oneof(fc.constantFrom(0, 0, 1, 3, 16, 0xff, 0xc0), fc.nat(255)), {
    maxLength: 80,
    size: 'max',
  });
  fc.assert(
    fc.property(start, bytes, (hex, rest) => {
      const result = attempt(() =>
        header(box.put({ a: Buffer.concat([Buffer.from(hex, 'hex'), Buffer.from(rest)]) }), 'a'),
      );
      expect(result instanceof InputError || result.width * result.height >= 1).toBe(true);
    }),
    { numRuns: 1500 },
  );
});

test('a folder with more files than the limit is refused', () => {
  const box = new Sandbox({ 'a.jgw': '', 'b.txt': '', '.c': '' });
  const spy = vi.spyOn(LIMITS, 'folderFiles', 'get').mockReturnValue(2);
  expect(() => scanDirectory(box.dir)).toThrow(/over 2 files/);
  spy.mockRestore();
  expect(scanDirectory(box.dir).entries).toBe(3);
});

describeWith(['gdalinfo'], 'TIFF headers against GDAL', () => {
  test.each(['', '-co BIGTIFF=YES', '-co ENDIANNESS=BIG', '-mo AREA_OR_POINT=Point', '-ot UInt16 -b 1'])(
    '%s',
    (flags) => {
      for (const transform of ['100,2,0,900,0,-3', '100,2,0.5,900,0.25,-3']) {
        const band = '<VRTRasterBand dataType="Byte"><NoDataValue>9</NoDataValue></VRTRasterBand>';
        const box = new Sandbox({
          'a.vrt': `<VRTDataset rasterXSize="30" rasterYSize="20"><SRS>EPSG:2193</SRS><GeoTransform>${transform}</GeoTransform>${band.repeat(3)}</VRTDataset>`,
        });
        gdal(box, `gdal_translate -q ${flags} a.vrt a.tif`);
        const [ours, theirs] = [header(box, 'a.tif'), info(box, 'a.tif')];
        expect(ours).toMatchObject({
          width: 30,
          height: 20,
          bands: theirs.bands.length,
          dataType: theirs.bands[0].type,
          geoKeys: { 3072: 2193 },
          noData: '9',
        });
        expectPlaced(theirs, toGeoTransform(ours.transform));
      }
    },
  );
});
