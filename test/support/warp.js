// Resampling by plain arithmetic, so that where each pixel came from is known exactly.
import sharp from 'sharp';

/** Top left, top right, bottom left and bottom right, after a turn about the middle. */
export function cornersOf([x, y, width, height], degrees = 0) {
  const [cos, sin] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));
  return [-0.5, 0.5].flatMap((v) =>
    [-0.5, 0.5].map((u) => [
      x + width / 2 + u * width * cos - v * height * sin,
      y + height / 2 + u * width * sin + v * height * cos,
    ]),
  );
}

/** The part of `image` between `corners`, in grey at the given size. Bilinear, and averaged where it shrinks. */
export async function warped(image, [start, right, below], [width, height]) {
  const { data, info } = await image.greyscale().removeAlpha().raw().toBuffer({ resolveWithObject: true });
  const across = [0, 1].map((i) => (right[i] - start[i]) / width);
  const down = [0, 1].map((i) => (below[i] - start[i]) / height);
  const parts = Math.ceil(Math.hypot(...across) - 1e-3);
  const at = (u, v) => {
    const x = Math.max(0, Math.min(info.width - 1.001, start[0] + u * across[0] + v * down[0] - 0.5));
    const y = Math.max(0, Math.min(info.height - 1.001, start[1] + u * across[1] + v * down[1] - 0.5));
    const i = Math.floor(y) * info.width + Math.floor(x);
    const row = (first) => data[first] + (x % 1) * (data[first + 1] - data[first]);
    return row(i) + (y % 1) * (row(i + info.width) - row(i));
  };
  const pixels = new Uint8ClampedArray(width * height);
  for (let i = 0; i < pixels.length; i++) {
    let sum = 0;
    for (let k = 0; k < parts * parts; k++)
      sum += at(
        (i % width) + ((k % parts) + 0.5) / parts,
        Math.floor(i / width) + (Math.floor(k / parts) + 0.5) / parts,
      );
    pixels[i] = sum / parts ** 2;
  }
  return sharp(new Uint8Array(pixels.buffer), { raw: { width, height, channels: 1 } });
}
