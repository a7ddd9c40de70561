import fs from 'node:fs';
import { distFile } from '../../common/dist.ts';

/** The WebAssembly functions for the inner loops of resampling. They are described in loops.wat. */
export interface Loops {
  across(from: number, to: number, first: number, weights: number, pixels: number, taps: number, stride: number): void;
  blend(sums: number, keep: number, p: number, a: number, q: number, b: number, bytes: number): void;
  pack(from: number, to: number, bytes: number, deep: number): void;
}

/** TypeScript describes WebAssembly only among its browser types. */
declare const WebAssembly: {
  Module: new (code: Buffer) => object;
  Memory: new (size: { initial: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: Loops };
};

const PAGE_BYTES = 65536;
/** Spare space after each array, because the loops may run this far past its end. */
const OVERRUN_BYTES = 64;

let compiled: object | undefined;

/**
 * Instantiates the WebAssembly loops, with a float array in their memory for each of `lengths`. An array is passed to a
 * loop as its `byteOffset`.
 */
export function createLoops(lengths: readonly number[]): { loops: Loops; arrays: Float32Array[] } {
  const bytesFor = (length: number): number => Math.ceil(length / 4) * 16 + OVERRUN_BYTES;
  const memory = new WebAssembly.Memory({
    initial: Math.ceil(lengths.reduce((sum, n) => sum + bytesFor(n), 0) / PAGE_BYTES),
  });
  compiled ??= new WebAssembly.Module(fs.readFileSync(distFile('loops.wasm')));
  let end = 0;
  const arrays = lengths.map((length) => {
    end += bytesFor(length);
    return new Float32Array(memory.buffer, end - bytesFor(length), length);
  });
  return { loops: new WebAssembly.Instance(compiled, { js: { memory } }).exports, arrays };
}
