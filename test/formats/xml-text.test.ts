import { expect, it } from 'vitest';
import { readMeaning } from '../../src/formats/resaved.ts';
import { sealedVrt, sealOfVrt, withoutSeal } from '../../src/formats/seal.ts';
import { hasStatistics, readVrt, withoutStatistics } from '../../src/formats/vrt-read.ts';
import { rangesBetween, removeBetween } from '../../src/formats/xml-text.ts';

const VRT = `<VRTDataset rasterXSize="7" rasterYSize="5">
  <SRS>EPSG:2193</SRS>
  <GeoTransform>100, 2, 0, 900, 0, -2</GeoTransform>
  <VRTRasterBand dataType="Byte" band="1">
    <SimpleSource>
      <SourceFilename relativeToVRT="1">a.png</SourceFilename>
      <SourceBand>1</SourceBand>
      <SrcRect xOff="0" yOff="0" xSize="4" ySize="5"/>
      <DstRect xOff="3" yOff="0" xSize="4" ySize="5"/>
    </SimpleSource>
  </VRTRasterBand>
</VRTDataset>
`;

it('finds each closed range, and ignores one that is never closed', () => {
  expect(rangesBetween('a(b)c()(d', '(', ')')).toEqual([
    { start: 1, end: 4 },
    { start: 5, end: 7 },
  ]);
});

it('removes each range with the white space before it', () => {
  expect(removeBetween('a \n(b) c(d) (e', '(', ')')).toBe('a c (e');
});

// At this length, a search that takes quadratic time would run for many minutes.
it('reads a VRT that is padded with a million spaces', () => {
  const padded = sealedVrt(VRT).replace('<SRS', `${' '.repeat(1e6)}<SRS`);
  expect(sealOfVrt(padded)?.isBroken).toBe(false);
  expect(withoutStatistics(padded) === padded).toBe(true);
  expect(readVrt(padded).sources.get('a.png')?.affine.corner).toEqual({ x: 106, y: 900 });
});

it.each([
  '<Histograms>',
  '<MDI key="STATISTICS_',
  '<Metadata domain="segments-tui">',
  '<Metadata>',
  '<SRS ',
  '<SrcRect ',
])('reads a VRT that is followed by 200,000 unclosed %s', (opening) => {
  const text = VRT + opening.repeat(200_000);
  expect([withoutSeal(text) === text, withoutStatistics(text) === text, hasStatistics(text)]).toEqual([
    true,
    true,
    false,
  ]);
  expect([...readVrt(text).sources.keys()]).toEqual(['a.png']);
});

it('treats XML that is nested thousands of levels deep as unreadable', () => {
  expect(readMeaning(`${'<a>'.repeat(2000)}${'</a>'.repeat(2000)}`)).toBeUndefined();
});
