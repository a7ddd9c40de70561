import sharp from 'sharp';
/** Sharp detail everywhere, so that the least shift shows. */
export const texture = (x, y, band) =>
  128 + 60 * Math.sin(x * 0.9 + band) * Math.cos(y * 0.7) + ((x * 7919 + y * 104729) % 53);

export function samplesOf(width, height, paint, channels, Samples = Uint8Array) {
  const samples = new Samples(width * height * channels);
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++) for (let band = 0; band < channels; band++) samples[i++] = paint(x, y, band);
  }
  return samples;
}

export function painted(width, height, paint = texture, channels = 3, Samples = Uint8Array) {
  const samples = samplesOf(width, height, paint, channels, Samples);
  const space = Samples === Uint8Array ? (channels < 3 ? 'b-w' : 'srgb') : channels < 3 ? 'grey16' : 'rgb16';
  return sharp(samples, { raw: { width, height, channels } }).pipelineColourspace(space).toColourspace(space);
}
