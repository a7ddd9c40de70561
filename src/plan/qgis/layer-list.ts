// The layers that `layers.qlr` opens, with their names, groups and order.

import { fitsXml, fold, naturalSort } from '../../common/text.ts';
import { headerOf } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { gdalViewOf } from '../../folder/gdal-view.ts';
import { cutsOf } from '../../folder/memory.ts';
import { transparencyInfoOf } from '../../folder/transparency-info.ts';
import { stemOf } from '../../formats/file-types.ts';
import type { QlrLayer } from '../../formats/qlr.ts';
import { stretchOfPicture, stretchOfVrt } from '../../formats/qlr-stretch.ts';
import { type LayerVrt, leadOf } from '../../formats/vrt-write.ts';
import { yearOfLayer } from '../../names/years.ts';
import type { TilesPlan } from '../plan.ts';
import type { Piece, TilesVrt } from './tiles-layer.ts';

/** A picture that QGIS opens directly, with no VRT. */
export interface WholePicture {
  readonly layer: QlrLayer;
  /** Its size and position, or undefined if they cannot be read. */
  readonly piece?: Piece;
}

/** The pictures that are layers by themselves: exports that were placed and not cut, and other pictures with a position. */
function wholePictureFiles(folder: Folder, { loose }: TilesPlan, vrts: readonly LayerVrt[]): string[] {
  const { memory } = folder;
  const layerNames = new Set(vrts.map(({ name }) => fold(stemOf(name))));
  const inVrts = new Set(vrts.flatMap(({ images }) => images));
  const uncutExports = memory.present
    .filter((each) => !memory.isCanvas(each) && !each.historyEntries.some(({ did }) => did === 'cut'))
    .map(({ file }) => ({ file, georeferenced: folder.image(file).hasPosition }));

  const isLayer = (file: string): boolean => {
    if (!fitsXml(file) || inVrts.has(file) || folder.image(file).role === 'source') return false;
    const remembered = memory.of(file);
    if (remembered?.historyEntries.length) return true;
    // We never placed this picture. If a layer has its name, that layer was probably cut from it.
    if (memory.isLeftOut(file) || layerNames.has(fold(stemOf(file)))) return false;
    return remembered !== undefined || folder.resemblanceOf(file) !== 'segment';
  };
  return [...loose, ...uncutExports]
    .filter(({ file, georeferenced }) => georeferenced && isLayer(file))
    .map(({ file }) => file);
}

/** The layer (with its contrast stretch), size and position of each picture that QGIS opens directly. */
export function wholePictures(folder: Folder, tiles: TilesPlan, vrts: readonly LayerVrt[]): WholePicture[] {
  const { dir } = folder;
  const layerNames = new Set(vrts.map(({ name }) => fold(stemOf(name))));
  return wholePictureFiles(folder, tiles, vrts).map((file) => {
    const header = headerOf(dir, file);
    const { affine, crs } = gdalViewOf(dir, file);
    const stretch = header && stretchOfPicture(header, transparencyInfoOf(dir, file, header));
    // The extension tells the picture from a layer of segments with the same name.
    const name = layerNames.has(fold(stemOf(file))) ? file : stemOf(file);
    return { layer: { name, file, crs, header, stretch }, piece: header && affine && { header, affine, crs } };
  });
}

function layerOfVrt({ name: file, sources }: LayerVrt, isDownloads: boolean): QlrLayer {
  const crs = sources.find((source) => source.crs)?.crs;
  const stretch = stretchOfVrt(sources, isDownloads);
  return { name: stemOf(file), file, crs, header: leadOf(sources).header, stretch, isDownloads };
}

/**
 * The layer's name with the capitals that its export has now. Its files keep their spelling, since Windows and macOS
 * treat both spellings as one file.
 */
export function spelledAsExport({ dir, memory, names }: Folder, layer: string): string {
  for (const history of memory.present) {
    if (cutsOf(history).length === 0 || fold(names.layerCutFrom(history.file)) !== fold(layer)) continue;
    // On Linux both spellings can be in the folder, and then nothing has been renamed.
    const spellings = dir.names.filter((name) => fold(name) === fold(history.file));
    return spellings.length > 1 ? layer : names.layerCutFrom(history.file);
  }
  return layer;
}

/** Sorts layers by name in reverse natural order. */
function lastByNameFirst(layers: readonly QlrLayer[]): QlrLayer[] {
  return naturalSort(layers, ({ name }) => name).reverse();
}

/** Every layer, from the top down: the eras from newest to oldest, then layers with no year, then the downloads. */
export function layerList(
  folder: Folder,
  vrts: readonly LayerVrt[],
  pictures: readonly WholePicture[],
  tileVrts: readonly TilesVrt[],
): QlrLayer[] {
  const canvasNames = folder.memory.all.filter(({ canvas }) => canvas).map(({ file }) => stemOf(file));
  const ofSegments = vrts.map((vrt) => ({
    ...layerOfVrt(vrt, false),
    name: spelledAsExport(folder, stemOf(vrt.name)),
  }));
  const layers = [...ofSegments, ...pictures.map(({ layer }) => layer)];
  const eras = lastByNameFirst(layers)
    .map((layer) => ({ layer, year: yearOfLayer(layer.name, canvasNames) }))
    .sort((a, b) => (b.year ?? 0) - (a.year ?? 0))
    .map(({ layer, year }) => ({ ...layer, group: year?.toString() }));
  const downloads = tileVrts.map((vrt) => ({
    ...layerOfVrt(vrt, true),
    name: vrt.layerName,
    isUnticked: vrt.isRedundant,
  }));
  return [...eras, ...downloads];
}

/** The same layers as releases without era groups listed them: by name alone, with no groups and all ticked. */
export function ungrouped(layers: readonly QlrLayer[]): QlrLayer[] {
  const eras = layers.filter(({ isDownloads }) => !isDownloads).reverse();
  const downloads = layers.filter(({ isDownloads }) => isDownloads);
  return [...lastByNameFirst(eras), ...downloads].map((layer) => ({ ...layer, group: undefined, isUnticked: false }));
}
