// Tiles whose pixels line up, as one large picture.
import { type Affine, minus, offset, type Size } from '../../geo/affine.ts';
import { relativePosition } from '../../geo/neighbours.ts';
import { area, intersection, placeWindow, type Window } from '../../geo/window.ts';
import { spectrumOf } from './correlate.ts';
import { type Edges, edgesOf } from './edges.ts';
import { emptyGrey, type Grey } from './grey.ts';
import type { PictureFile, Pictures } from './picture.ts';

export interface ReferenceTile extends PictureFile {
  readonly affine: Affine;
}

/** In pixels: how far off each other's pixel edges two tiles may lie and still line up. */
const LINED_UP = 0.05;
const SPECTRA_BYTES = 150e6;
const DECODED_AHEAD = 2;

export class ReferenceMosaic {
  readonly tiles: { source: PictureFile; window: Window }[] = [];
  private readonly spectra = new Map<string, Edges>();

  private spectraBytes = 0;

  /** Positions are in the pixels of the first tile. */
  constructor(
    readonly affine: Affine,
    private readonly pictures: Pictures,
  ) {}

  get pixels(): number {
    return this.tiles.reduce((sum, { window }) => sum + area(window), 0);
  }

  /** Are all four edges of the window those of tiles? */
  isWholeTiles({ x, y, width, height }: Window): boolean {
    const windows = this.tiles.map(({ window }) => window);
    const among = (value: number, edges: number[]): boolean => edges.some((edge) => Math.abs(edge - value) < 0.01);
    return (
      among(
        x,
        windows.map((at) => at.x),
      ) &&
      among(
        y,
        windows.map((at) => at.y),
      ) &&
      among(
        x + width,
        windows.map((at) => at.x + at.width),
      ) &&
      among(
        y + height,
        windows.map((at) => at.y + at.height),
      )
    );
  }

  /** Returns whether it lines up, and is no other download of ground that is here already. */
  add(tile: ReferenceTile): boolean {
    const at = relativePosition(this.affine, tile.affine);
    const window = { x: Math.round(at.x), y: Math.round(at.y), width: tile.size.width, height: tile.size.height };
    const fits =
      offset(placeWindow(this.affine, window, tile.size, 'exact'), tile.affine, tile.size).pixels <= LINED_UP;
    const hides = (other: Window): boolean =>
      area(intersection(other, window)) > Math.min(area(other), area(window)) / 2;
    if (!fits || this.tiles.some((other) => hides(other.window))) return false;
    this.tiles.push({ source: tile, window });
    return true;
  }

  /** Starts to shrink the tiles that follow those under the window, so that the other core is not idle. */
  private decodeAhead(window: Window, step: number): void {
    const next = this.tiles.findLastIndex((tile) => intersection(tile.window, window)) + 1;
    for (const { source } of this.tiles.slice(next, next + DECODED_AHEAD))
      this.pictures
        .get(source)
        .shrunk(step)
        .catch(() => undefined);
  }

  /** A tile that cannot be decoded is a gap in the ground. */
  async read(window: Window, size: Size, closely = false): Promise<Grey<Float32Array>> {
    const into = emptyGrey(size);
    const drawing = this.tiles
      .filter((tile) => intersection(tile.window, window))
      .map((tile) => this.pictures.get(tile.source).draw({ ...window, ...minus(window, tile.window) }, into, closely));
    await Promise.allSettled(drawing);
    return into;
  }

  /** Other scales, and other pictures, are tried on the same blocks. */
  async spectrum(window: Window, size: Size): Promise<Edges> {
    const key = JSON.stringify([window, size]);
    const kept = this.spectra.get(key);
    if (kept) return kept;
    const reading = this.read(window, size);
    this.decodeAhead(window, window.width / size.width);
    const spectrum = spectrumOf(edgesOf(await reading), size);
    this.spectra.set(key, spectrum);
    this.spectraBytes += spectrum.data.byteLength;
    for (const [oldest, { data }] of this.spectra) {
      if (this.spectraBytes <= SPECTRA_BYTES) break;
      this.spectraBytes -= data.byteLength;
      this.spectra.delete(oldest);
    }
    return spectrum;
  }
}

export function placementsOf(tiles: readonly ReferenceTile[], pictures: Pictures): ReferenceMosaic[] {
  const mosaics: ReferenceMosaic[] = [];
  for (const tile of tiles) {
    if (mosaics.some((mosaic) => mosaic.add(tile))) continue;
    mosaics.push(new ReferenceMosaic(tile.affine, pictures));
    mosaics.at(-1)?.add(tile);
  }
  return mosaics;
}
