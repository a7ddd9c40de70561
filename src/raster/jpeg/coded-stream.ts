import fs from 'node:fs';
import { CorruptJpeg } from '../../formats/jpeg/markers.ts';

const CHUNK_BYTES = 1 << 18;
/** How many bytes of padding may follow the last block of a scan. */
const MAX_PADDING_BYTES = 2;

/**
 * Where the reading of a chunk began: its file position, its offset in the coded bytes, and the restart markers before
 * it.
 */
interface ChunkStart {
  readonly position: number;
  readonly byte: number;
  readonly markersSeen: number;
}

/** Reads the coded bytes of one JPEG scan into a sliding buffer, removing stuffed zero bytes and restart markers. */
export class CodedStream {
  readonly bytes: Buffer;
  readonly view: DataView;
  /** How much of `bytes` is filled. */
  end = 0;
  /**
   * The offset in `bytes` of each restart marker that was removed. The first `restartsPassed` of them have been dealt
   * with.
   */
  private restarts: number[] = [];
  private restartsPassed = 0;
  private markersSeen = 0;
  private finished = false;
  /** How many coded bytes came before the start of `bytes`. */
  private dropped = 0;
  private readonly chunkStarts: ChunkStart[] = [];
  private readonly chunk = Buffer.allocUnsafe(CHUNK_BYTES);

  /**
   * `position` is where the scan's data starts in the file. `maxBytesNeeded` is the most bytes that are needed at once.
   */
  constructor(
    private readonly fd: number,
    private position: number,
    private readonly maxBytesNeeded: number,
  ) {
    this.bytes = Buffer.alloc(3 * maxBytesNeeded + 2 * CHUNK_BYTES + 16);
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset);
  }

  /** Appends the next chunk of the file to `bytes`. Any marker other than a restart ends the scan. */
  private readChunk(): void {
    const { position, markersSeen } = this;
    if (position > (this.chunkStarts.at(-1)?.position ?? 0))
      this.chunkStarts.push({ position, markersSeen, byte: this.dropped + this.end });
    const bytesRead = fs.readSync(this.fd, this.chunk, 0, CHUNK_BYTES, this.position);
    if (bytesRead < 2) throw new CorruptJpeg('it ends too soon');
    const { chunk, bytes } = this;
    let from = 0;
    let end = this.end;
    // A 0xff in the last byte is left for the next chunk, which has what follows it.
    while (from < bytesRead - 1) {
      const nextFf = chunk.indexOf(0xff, from);
      const plainEnd = nextFf < 0 ? bytesRead - 1 : Math.min(nextFf, bytesRead - 1);
      bytes.set(new Uint8Array(chunk.buffer, chunk.byteOffset + from, plainEnd - from), end);
      end += plainEnd - from;
      from = plainEnd;
      if (plainEnd === bytesRead - 1) break;
      from++;
      const next = chunk[from]!;
      if (next === 0xff) continue;
      from++;
      if (next === 0) bytes[end++] = 0xff;
      else if (next === 0xd0 + (this.markersSeen % 8)) {
        this.restarts.push(end);
        this.markersSeen++;
      } else if (next >= 0xd0 && next <= 0xd7) throw new CorruptJpeg('its restart markers are out of order');
      else {
        this.finished = true;
        break;
      }
    }
    this.end = end;
    this.position += from;
  }

  /**
   * Refills the buffer so that `maxBytesNeeded` bytes follow `bit`, or all that remain. Returns that bit's new
   * position.
   */
  ensure(bit: number): number {
    let dropped = 0;
    if (this.end - (bit >>> 3) < this.maxBytesNeeded && !this.finished) {
      dropped = bit >>> 3;
      this.bytes.copyWithin(0, dropped, this.end);
      this.end -= dropped;
      this.dropped += dropped;
      this.restarts = this.restarts.slice(this.restartsPassed).map((at) => at - dropped);
      this.restartsPassed = 0;
      while (this.end < 2 * this.maxBytesNeeded && !this.finished) this.readChunk();
    }
    return bit - 8 * dropped;
  }

  /** Converts a bit position in the buffer to one in the whole scan, which `seek` can return to. */
  bookmark(bit: number): number {
    return 8 * this.dropped + bit;
  }

  /** Reloads the buffer at a bookmark, and returns the bookmark's bit position in `bytes`. */
  seek(bookmark: number): number {
    // A restart marker that lies exactly at the bookmark was read with the byte before, so start before that byte.
    const start = this.chunkStarts.findLast(({ byte }, i) => i === 0 || 8 * byte < bookmark);
    if (!start) return bookmark;
    this.position = start.position;
    this.markersSeen = start.markersSeen;
    this.dropped = start.byte;
    this.end = 0;
    this.restarts = [];
    this.finished = false;
    this.readChunk();
    const bit = bookmark - 8 * start.byte;
    this.restartsPassed = this.restarts.filter((at) => 8 * at < bit).length;
    return bit;
  }

  /** Checks that a restart marker comes next after `bit`, and returns the bit position after it. */
  restart(bit: number): number {
    const byte = (bit + 7) >>> 3;
    if (this.restarts[this.restartsPassed++] !== byte)
      throw new CorruptJpeg('a restart marker is not where it belongs');
    return 8 * byte;
  }

  /**
   * Checks that only a little padding follows the last block, which ends at `bit`. More means that blocks were misread.
   */
  finish(bit: number): void {
    const last = (this.ensure(bit) + 7) >>> 3;
    if (this.restarts.slice(this.restartsPassed).some((at) => at < last))
      throw new CorruptJpeg('it has a marker among its pixels');
    if (this.end - last > MAX_PADDING_BYTES) throw new CorruptJpeg('its pixels do not end where its size says');
  }
}
