/** The image formats that the `cut` command can write. */
export type CutFormat = 'jpg' | 'png' | 'tif';
export type ImageFormat = CutFormat | 'webp' | 'jp2' | 'bmp' | 'gif';

interface ImageType {
  readonly format: ImageFormat;
  /** The world file extensions, in the order in which GDAL tries them. We write the first. */
  readonly worlds: readonly [string, ...string[]];
}

const JPEG: ImageType = { format: 'jpg', worlds: ['jgw', 'jpgw', 'jpw', 'wld'] };

/** The format and world file extensions of each supported image extension. */
export const IMAGE_TYPES: ReadonlyMap<string, ImageType> = new Map<string, ImageType>([
  ['jpg', JPEG],
  ['jpeg', { format: 'jpg', worlds: ['jgw', 'jpegw', 'jpw', 'wld'] }],
  ['png', { format: 'png', worlds: ['pgw', 'pngw', 'wld'] }],
  ['tif', { format: 'tif', worlds: ['tfw', 'tifw', 'wld'] }],
  ['tiff', { format: 'tif', worlds: ['tfw', 'tiffw', 'wld'] }],
  ['jp2', { format: 'jp2', worlds: ['j2w', 'jp2w', 'wld'] }],
  ['bmp', { format: 'bmp', worlds: ['bpw', 'bmpw', 'wld'] }],
  ['gif', { format: 'gif', worlds: ['gfw', 'gifw', 'wld'] }],
  ['webp', { format: 'webp', worlds: ['wld', 'wpw', 'webpw'] }],
]);

/** Formats that image editors export and that are not read here, by extension. Editors' own working files are not listed. */
export const UNSUPPORTED_FORMATS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    AVIF: ['avif'],
    HEIF: ['heic', 'heif', 'hif'],
    'JPEG XL': ['jxl'],
    'JPEG XR': ['jxr'],
    'JPEG 2000 code stream': ['j2k', 'j2c', 'jpc'],
    JFIF: ['jfif', 'jpe'],
    OpenEXR: ['exr'],
    Netpbm: ['pnm', 'ppm', 'pgm', 'pam'],
    TGA: ['tga'],
    QOI: ['qoi'],
    DDS: ['dds'],
  }).flatMap(([format, extensions]) => extensions.map((extension) => [extension, format] as const)),
);

/** World file extensions in order of preference, for a tile that has several world files. */
export const WORLD_EXTENSIONS =
  'jgw jpgw jpegw jpw pgw pngw tfw tifw tiffw j2w jp2w bpw bmpw gfw gifw wpw webpw wld'.split(' ');

/** A file's extension, in lower case and without the dot. */
export function extensionOf(name: string): string {
  const dot = name.lastIndexOf('.');
  return dot > 0 ? name.slice(dot + 1).toLowerCase() : '';
}

/** A file name without its last extension. */
export function stemOf(name: string): string {
  const dot = name.lastIndexOf('.');
  return dot > 0 ? name.slice(0, dot) : name;
}

/** The type of an image according to its file name. An unknown extension is treated as JPEG. */
export function imageType(image: string): ImageType {
  return IMAGE_TYPES.get(extensionOf(image)) ?? JPEG;
}

/** The format of an image according to its first ten bytes, or undefined if it is not a supported image. */
export function formatOfBytes(bytes: Buffer): ImageFormat | undefined {
  const start = bytes.toString('latin1', 0, 4);
  if (start.startsWith('\xff\xd8\xff')) return 'jpg';
  if (start === '\x89PNG') return 'png';
  if (start === 'RIFF') return 'webp';
  if (start === 'GIF8') return 'gif';
  if (bytes.toString('latin1', 0, 8) === '\0\0\0\x0cjP  ' || start === '\xff\x4f\xff\x51') return 'jp2';
  // A world file's title could also start with "BM", but text has no zero bytes.
  if (start.startsWith('BM') && bytes.subarray(2, 10).includes(0)) return 'bmp';
  return /^(?:II[*+]\0|MM\0[*+])/.test(start) ? 'tif' : undefined;
}
