import sharp from 'sharp';
/** Sharp detail everywhere, so that the least shift shows. */
export const texture = (x, y, band) =>
  128 + 60 * Math.sin(x * 0.9 + band) * Math.cos(y * 0.7) + ((x * 7919 + y * 104729) % 53);

export function painted(width, height, paint = texture, channels = 3, Samples = Uint8Array) {
  const samples = Samples.from({ length: width * height * channels }, (_, i) => {
    const pixel = Math.floor(i / channels);
    return paint(pixel % width, Math.floor(pixel / width), i % channels);
  });
  const space = Samples === Uint8Array ? (channels < 3 ? 'b-w' : 'srgb') : channels < 3 ? 'grey16' : 'rgb16';
  return sharp(samples, { raw: { width, height, channels } }).pipelineColourspace(space).toColourspace(space);
}
