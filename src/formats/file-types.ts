export type ImageFormat = 'jpg' | 'png' | 'tif';

export const LIMITS = {
  worldFileBytes: 64 * 1024,
  sidecarBytes: 16 * 1024 * 1024,
  imagePixels: 4.3e9,
  folderFiles: 1_000_000,
  divisor: 100,
} as const;

interface ImageType {
  readonly format: ImageFormat;
  /** In the order GDAL looks for them; the first is the one we write. */
  readonly worlds: readonly [string, ...string[]];
}

const JPEG: ImageType = { format: 'jpg', worlds: ['jgw', 'jpgw', 'jpw', 'wld'] };

export const IMAGE_TYPES: ReadonlyMap<string, ImageType> = new Map<string, ImageType>([
  ['jpg', JPEG],
  ['jpeg', { format: 'jpg', worlds: ['jgw', 'jpegw', 'jpw', 'wld'] }],
  ['png', { format: 'png', worlds: ['pgw', 'pngw', 'wld'] }],
  ['tif', { format: 'tif', worlds: ['tfw', 'tifw', 'wld'] }],
  ['tiff', { format: 'tif', worlds: ['tfw', 'tiffw', 'wld'] }],
]);

export const WORLD_EXTENSIONS = ['jgw', 'jpgw', 'jpegw', 'jpw', 'pgw', 'pngw', 'tfw', 'tifw', 'tiffw', 'wld'];

/** In lower case, without the dot. */
export function extensionOf(name: string): string {
  const dot = name.lastIndexOf('.');
  return dot > 0 ? name.slice(dot + 1).toLowerCase() : '';
}

export function stemOf(name: string): string {
  const dot = name.lastIndexOf('.');
  return dot > 0 ? name.slice(0, dot) : name;
}

export function imageType(image: string): ImageType {
  return IMAGE_TYPES.get(extensionOf(image)) ?? JPEG;
}

export function formatOfBytes(bytes: Buffer): ImageFormat | undefined {
  const start = bytes.toString('latin1', 0, 4);
  if (start.startsWith('\xff\xd8\xff')) return 'jpg';
  if (start === '\x89PNG') return 'png';
  return /^(?:II[*+]\0|MM\0[*+])/.test(start) ? 'tif' : undefined;
}
