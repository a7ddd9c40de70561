/** Bytes from anywhere in a file, good until the next call. Throws if the file ends before `offset + length`. */
export type ReadAt = (offset: number, length: number) => Buffer;

export class HeaderError extends Error {}
