// A reference mosaic joins tiles whose pixel grids line up into one large image, on which pictures are searched for.
// "Mosaic pixels" are the pixels of that image, counted from the top-left corner of its first tile.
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

/** Two tiles line up if their pixel grids are offset by no more than this many pixels. */
const MAX_GRID_OFFSET = 0.05;
const SPECTRA_BYTES = 150e6;
const DECODED_AHEAD = 2;

export class ReferenceMosaic {
  readonly tiles: { source: PictureFile; window: Window }[] = [];
  private readonly spectra = new Map<string, Edges>();

  private spectraBytes = 0;

  /** `affine` is the first tile's geotransform, which defines the mosaic's pixel grid. */
  constructor(
    readonly affine: Affine,
    private readonly pictures: Pictures,
  ) {}

  get pixels(): number {
    return this.tiles.reduce((sum, { window }) => sum + area(window), 0);
  }

  /** Whether each of the window's four edges lies on the matching edge of some tile. */
  isWholeTiles({ x, y, width, height }: Window): boolean {
    const windows = this.tiles.map(({ window }) => window);
    const isTileEdge = (value: number, edgeOf: (tile: Window) => number): boolean =>
      windows.some((tile) => Math.abs(edgeOf(tile) - value) < 0.01);
    return (
      isTileEdge(x, (tile) => tile.x) &&
      isTileEdge(y, (tile) => tile.y) &&
      isTileEdge(x + width, (tile) => tile.x + tile.width) &&
      isTileEdge(y + height, (tile) => tile.y + tile.height)
    );
  }

  /**
   * Adds a tile, unless it is off the pixel grid or mostly overlaps a tile of the mosaic. Returns whether it was added.
   */
  add(tile: ReferenceTile): boolean {
    const at = relativePosition(this.affine, tile.affine);
    const window = { x: Math.round(at.x), y: Math.round(at.y), width: tile.size.width, height: tile.size.height };
    const linesUp =
      offset(placeWindow(this.affine, window, tile.size, 'exact'), tile.affine, tile.size).pixels <= MAX_GRID_OFFSET;
    const mostlyOverlaps = (other: Window): boolean =>
      area(intersection(other, window)) > Math.min(area(other), area(window)) / 2;
    if (!linesUp || this.tiles.some((other) => mostlyOverlaps(other.window))) return false;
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

  /** A window of the mosaic, resampled to `size`. A tile that cannot be decoded leaves a gap. */
  async read(window: Window, size: Size, fullResolution = false): Promise<Grey<Float32Array>> {
    const into = emptyGrey(size);
    const drawing = this.tiles
      .filter((tile) => intersection(tile.window, window))
      .map((tile) =>
        this.pictures.get(tile.source).draw({ ...window, ...minus(window, tile.window) }, into, fullResolution),
      );
    await Promise.allSettled(drawing);
    return into;
  }

  /**
   * The Fourier transform of the edges in a window. It is cached, because other scales and pictures reuse the window.
   */
  async spectrum(window: Window, size: Size): Promise<Edges> {
    const key = JSON.stringify([window, size]);
    const cached = this.spectra.get(key);
    if (cached) return cached;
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

/** Groups tiles into mosaics. A tile that fits no existing mosaic starts a new one. */
export function groupIntoMosaics(tiles: readonly ReferenceTile[], pictures: Pictures): ReferenceMosaic[] {
  const mosaics: ReferenceMosaic[] = [];
  for (const tile of tiles) {
    if (mosaics.some((mosaic) => mosaic.add(tile))) continue;
    mosaics.push(new ReferenceMosaic(tile.affine, pictures));
    mosaics.at(-1)?.add(tile);
  }
  return mosaics;
}
