// The largest inputs and outputs that are accepted. docs/reference/files.md lists them for users.

export const LIMITS = {
  worldFileBytes: 64 * 1024,
  sidecarBytes: 16 * 1024 * 1024,
  imagePixels: 4.3e9,
  folderFiles: 1_000_000,
  /** The most columns, or rows, that a tile can be divided into. */
  divisor: 100,
  /** The greatest width or height of a segment, in pixels. */
  side: 1_000_000,
} as const;
