import fs from 'node:fs';
import { MARKER } from '../../formats/jpeg/markers.ts';

const BUFFER_BYTES = 1 << 18;

/** A function that receives a JPEG's bytes in order. The buffer is reused, so it is valid only during the call. */
export type Sink = (bytes: Buffer) => void;

/** Creates a file and returns a sink that appends to it. The file is open only during each write. */
export function toFile(file: string): Sink {
  fs.writeFileSync(file, '', { flag: 'wx' });
  return (bytes) => fs.appendFileSync(file, bytes);
}

/** Writes a JPEG's coded blocks bit by bit, adding the zero byte that JPEG requires after each 0xff. */
export class BitWriter {
  private readonly buffer = Buffer.allocUnsafe(BUFFER_BYTES + 8);
  private length = 0;
  /** The lowest `count` bits of this are waiting to be written, as they do not fill a byte yet. */
  private pendingBits = 0;
  private count = 0;

  constructor(
    private readonly sink: Sink,
    header: Buffer,
  ) {
    sink(header);
  }

  private flush(): void {
    this.sink(this.buffer.subarray(0, this.length));
    this.length = 0;
  }

  /** Writes `value` as a number of `bits` bits, which may be at most 24. */
  put(value: number, bits: number): void {
    const pendingBits = (this.pendingBits << bits) | value;
    let count = this.count + bits;
    let { length } = this;
    for (; count >= 8; count -= 8) {
      const byte = (pendingBits >>> (count - 8)) & 255;
      this.buffer[length++] = byte;
      if (byte === 0xff) this.buffer[length++] = 0;
    }
    this.pendingBits = pendingBits & 255;
    this.count = count;
    this.length = length;
    if (length >= BUFFER_BYTES) this.flush();
  }

  /** Copies the bits of `view` from bit position `from` up to `to`. */
  copy(view: DataView, from: number, to: number): void {
    for (let bit = from; bit < to; bit += 24) {
      const bits = Math.min(24, to - bit);
      this.put((view.getUint32(bit >>> 3) << (bit & 7)) >>> (32 - bits), bits);
    }
  }

  /** Pads the last byte, writes an end-of-image or restart marker, and flushes the buffer to the sink. */
  close(marker = MARKER.end): void {
    const padding = (8 - this.count) % 8;
    this.put((1 << padding) - 1, padding);
    this.length = this.buffer.writeUInt16BE(0xff00 + marker, this.length);
    this.flush();
  }
}
