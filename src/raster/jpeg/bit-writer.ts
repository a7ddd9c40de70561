import fs from 'node:fs';
import { MARKER } from '../../formats/jpeg/markers.ts';

const BUFFER_BYTES = 1 << 18;

/** Takes a JPEG's bytes in turn. They are good only until it returns. */
export type Sink = (bytes: Buffer) => void;

/** A new file, which is open only while it is added to. */
export function toFile(file: string): Sink {
  fs.writeFileSync(file, '', { flag: 'wx' });
  return (bytes) => fs.appendFileSync(file, bytes);
}

/** Writes a JPEG's coded blocks, with a zero stuffed after each 0xff. */
export class BitWriter {
  private readonly buffer = Buffer.allocUnsafe(BUFFER_BYTES + 8);
  private readonly view = new DataView(this.buffer.buffer, this.buffer.byteOffset);
  private length = 0;
  /** The last `count` bits, which do not fill a byte yet. */
  private held = 0;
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

  /** At most 24 bits. */
  put(value: number, bits: number): void {
    const held = (this.held << bits) | value;
    const count = this.count + bits;
    const word = held << (32 - count);
    let { length } = this;
    // All four bytes are written, and the whole ones kept. Only where one is 0xff do they go one by one.
    this.view.setInt32(length, word);
    if (((~word - 0x01010101) & word & 0x80808080) === 0) length += count >> 3;
    else {
      for (let left = count; left >= 8; left -= 8) {
        const byte = (held >>> (left - 8)) & 255;
        this.buffer[length++] = byte;
        if (byte === 0xff) this.buffer[length++] = 0;
      }
    }
    this.held = held & 255;
    this.count = count & 7;
    this.length = length;
    if (length >= BUFFER_BYTES) this.flush();
  }

  copy(view: DataView, from: number, to: number): void {
    const peek = (bit: number, bits: number): number =>
      bits === 0 ? 0 : (view.getUint32(bit >>> 3) << (bit & 7)) >>> (32 - bits);
    // Once this file is at the start of a byte, whole bytes can be copied in a tight loop.
    const lead = Math.min(to - from, (8 - this.count) % 8);
    this.put(peek(from, lead), lead);
    let bit = from + lead;
    const { buffer } = this;
    while (to - bit >= 8) {
      const bytes = Math.min((to - bit) >>> 3, Math.max(1, (BUFFER_BYTES - this.length) >>> 1));
      const shift = 8 - (bit & 7);
      let { length } = this;
      for (let at = bit >>> 3, end = at + bytes; at < end; at++) {
        const byte = (view.getUint16(at) >>> shift) & 255;
        buffer[length++] = byte;
        if (byte === 0xff) buffer[length++] = 0;
      }
      this.length = length;
      bit += 8 * bytes;
      if (length >= BUFFER_BYTES) this.flush();
    }
    this.put(peek(bit, to - bit), to - bit);
  }

  /** Ends the coded blocks with a marker: that of the picture's end, or a restart. */
  close(marker = MARKER.end): void {
    const padding = (8 - this.count) % 8;
    this.put((1 << padding) - 1, padding);
    this.length = this.buffer.writeUInt16BE(0xff00 + marker, this.length);
    this.flush();
  }
}
