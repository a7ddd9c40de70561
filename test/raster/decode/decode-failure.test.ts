import { expect, test } from 'vitest';
import { InputError, memoryAdvice } from '../../../src/common/errors.ts';
import { decodeFailure } from '../../../src/raster/decode/decoded.ts';

test.each(['VipsJpeg: Insufficient memory (case 4)', 'Array buffer allocation failed'])(
  '"%s" is reported as a lack of memory, not as a damaged file',
  (words) => {
    const failure = decodeFailure('A-1.jpg', new Error(words));
    expect(failure).not.toBeInstanceOf(InputError);
    expect(memoryAdvice(failure)).toMatch(/not enough memory/);
  },
);

test('a picture that ends too soon is damaged', () => {
  const failure = decodeFailure('A-1.jpg', new Error('VipsJpeg: premature end of JPEG image'));
  expect([failure.message, memoryAdvice(failure)]).toEqual([expect.stringMatching(/^A-1\.jpg is damaged/), undefined]);
});
