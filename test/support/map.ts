// What QGIS would show, read from layers.qlr, the VRTs and the world files with none of the product's code, and no GDAL.
import fs from 'node:fs';
import zlib from 'node:zlib';
import sharp from 'sharp';

/** What `layers.qlr` opens, by layer, from the top down. */
export function layersOf(box) {
  const found = box.has('layers.qlr') ? box.read('layers.qlr').matchAll(/name="([^"]*)" source="\.\/([^"]*)"/g) : [];
  return Object.fromEntries([...found].map(([, name, file]) => [name, file]));
}

/** RGBA. GDAL keeps a JPEG's mask after its end, and the length of the JPEG itself in the last four bytes. */
export async function pixelsOf(file) {
  const bytes = fs.readFileSync(file);
  const { data, info } = await sharp(bytes)
    .toColourspace('srgb')
    .ensureAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true });
  const end = file.endsWith('.jpg') ? bytes.readUInt32LE(bytes.length - 4) : 0;
  if (end > 2 && end < bytes.length - 4 && bytes.readUInt16BE(end - 2) === 0xffd9) {
    const bits = zlib.inflateSync(bytes.subarray(end, -4));
    for (let i = 0; i < info.width * info.height; i++) data[4 * i + 3] = (bits[i >> 3] >> (i & 7)) & 1 ? 255 : 0;
  }
  return { data, width: info.width, height: info.height };
}

/** An image with a world file. Its window is in metres east and south of (0, 0), as [left, top, width, height]. */
export async function placedPiece(box, image) {
  const pixels = await pixelsOf(box.path(image));
  const [pixel, , , , x, y] = box
    .read(image.replace(/\.(.).(.)$/, '.$1$2w'))
    .trim()
    .split(/\s+/)
    .map(Number);
  return { image, pixels, window: [x - pixel / 2, -y - pixel / 2, pixel * pixels.width, pixel * pixels.height] };
}

/** The images of a layer, the lowest first, each with its window. */
export async function piecesOf(box, layer) {
  const file = layersOf(box)[layer];
  if (!file.endsWith('.vrt')) return [await placedPiece(box, file)];
  const text = box.read(file);
  const [x, pixel, , y] = /<GeoTransform>(.*?)</s.exec(text)[1].split(',').map(Number);
  const sources = text
    .split('</VRTRasterBand>')[0]
    .matchAll(/<SourceFilename[^>]*>(.*?)<.*?<DstRect xOff="(.*?)" yOff="(.*?)" xSize="(.*?)" ySize="(.*?)"/gs);
  return Promise.all(
    [...sources].map(async ([, image, ...rect]) => {
      const [left, top, width, height] = rect.map((value) => value * pixel);
      return { image, pixels: await pixelsOf(box.path(image)), window: [x + left, top - y, width, height] };
    }),
  );
}

/** Red, green and blue at a point of the ground. Nothing where the pieces show nothing. */
export function shownAt(pieces, x, y) {
  for (const { pixels, window } of pieces.toReversed()) {
    const [across, down] = [(x - window[0]) / window[2], (y - window[1]) / window[3]];
    if (across < 0 || across >= 1 || down < 0 || down >= 1) continue;
    const at = 4 * (Math.floor(down * pixels.height) * pixels.width + Math.floor(across * pixels.width));
    if (pixels.data[at + 3] > 0) return pixels.data.subarray(at, at + 3);
  }
  return undefined;
}

/** Points spread over a window, none on the edge of a pixel. */
export function pointsIn([left, top, width, height], step) {
  const along = (start, length) => Array.from({ length: Math.floor(length / step) }, (_, i) => start + i * step + 0.3);
  return along(top, height).flatMap((y) => along(left, width).map((x) => [x, y]));
}

export const isAlike = (a, b) => Boolean(a && b) && Math.abs(a[1] - b[1]) <= 24;
