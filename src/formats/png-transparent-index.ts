const SIGNATURE_BYTES = 8;

/** The CRC-32 of some bytes. Node has its own only from version 20.15. */
function crc32(bytes: Buffer): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

/** A copy of a palette PNG with one index made transparent, so that any decoder treats that index as no-data. */
export function withTransparentIndex(png: Buffer, index: number): Buffer {
  let colours = 0;
  for (let at = SIGNATURE_BYTES; at + 8 <= png.length; at += 12 + png.readUInt32BE(at)) {
    const length = png.readUInt32BE(at);
    const type = png.toString('latin1', at + 4, at + 8);
    if (type === 'PLTE') colours = Math.min(256, Math.floor(length / 3));
    if (type !== 'tRNS' && type !== 'IDAT') continue;
    const chunk = Buffer.alloc(12 + colours, 255);
    if (type === 'tRNS') png.copy(chunk, 8, at + 8, at + 8 + Math.min(length, colours));
    if (index >= 0 && index < colours) chunk[8 + index] = 0;
    chunk.writeUInt32BE(colours, 0);
    chunk.write('tRNS', 4);
    chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), 8 + colours);
    return Buffer.concat([png.subarray(0, at), chunk, png.subarray(type === 'tRNS' ? at + 12 + length : at)]);
  }
  return png;
}
