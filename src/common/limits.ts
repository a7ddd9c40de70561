// The most that is read or made. docs/reference/files.md gives them to users.

export const LIMITS = {
  worldFileBytes: 64 * 1024,
  sidecarBytes: 16 * 1024 * 1024,
  imagePixels: 4.3e9,
  folderFiles: 1_000_000,
  divisor: 100,
  /** Of a piece, in pixels. */
  side: 1_000_000,
} as const;
