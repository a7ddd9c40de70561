// Exports of an old photo that has been laid on a canvas, as the manual recommends making them.
import sharp from 'sharp';
import { photoOf } from '../support/exports.ts';

/**
 * Saves a PNG of the area `window` that is transparent except in the area `painted`, where it shows the photo `old`.
 * Both areas are [left, top, width, height] in metres. `mark` is the shade of a square that tells one export from the next.
 */
export async function exportPainting(mapper, name, { window, painted, old = 1, scale = 1, mark = 0 }) {
  const [left, top] = [(painted[0] - window[0]) * scale, (painted[1] - window[1]) * scale];
  const photo = await mapper
    .cut(painted, await photoOf(old))
    .resize(painted[2] * scale, painted[3] * scale, { kernel: 'nearest' })
    .png({ compressionLevel: 0 })
    .toBuffer();
  const square = { width: 32 * scale, height: 32 * scale, channels: 3, background: { r: mark, g: mark, b: mark } };
  const canvas = { width: window[2] * scale, height: window[3] * scale, channels: 4, background: '#0000' };
  await sharp({ create: canvas })
    .composite([
      { input: photo, left, top },
      { input: { create: square }, left: left + 8 * scale, top: top + 8 * scale },
    ])
    .png({ compressionLevel: 1 })
    .toFile(mapper.box.path(name));
}
