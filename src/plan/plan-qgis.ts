// Each layer's VRT, its overviews, and one file that opens them all in QGIS.

import type { Settings } from '../choices/choices.ts';
import { asArgument, quote } from '../common/shell.ts';
import { fitsXml, fold, naturalSort } from '../common/text.ts';
import type { Directory } from '../folder/directory.ts';
import { headerOf } from '../folder/directory.ts';
import type { Folder } from '../folder/folder.ts';
import { gdalViewOf } from '../folder/gdal-view.ts';
import { stemOf } from '../formats/file-types.ts';
import { colourBands } from '../formats/headers/image-header.ts';
import { LAYER_FILE, type QlrLayer, qlrText } from '../formats/qlr.ts';
import { bandsOf, clearBy, type LayerVrt, mosaicOf, windowInVrt } from '../formats/vrt-write.ts';
import { looksLikeSegment } from '../names/names.ts';
import type { Note } from '../notes/notes.ts';
import { cannotDecode, decodedNoData } from '../raster/decodable.ts';
import type { OverviewJob } from '../raster/jobs.ts';
import { rasterFileOf } from './cut-job.ts';
import type { CutSource } from './cut-source.ts';
import { FileList } from './file-list.ts';
import type { LooseImage, Plan } from './plan.ts';
import { addVrt, layerVrts, planOfFiles, removeLeftovers, removeOutdated } from './plan-vrt.ts';
import { filesOpened, fingerprintOf, hasAdditions, staleOverviews, whyLayerFileIsStale, whyStale } from './stale.ts';
import { TILES_LAYER, tilesVrt, whyTilesAreStale } from './tiles-layer.ts';

function overviewJob(dir: Directory, vrt: LayerVrt, name: string): OverviewJob | Note {
  const { sources } = vrt;
  const { header } = sources[0];
  const [{ affine, size }, clear] = [mosaicOf(sources), clearBy(sources)];
  const files = sources.map((source): CutSource => ({ ...source, dir, name: source.image }));
  const noData = clear === 'no-data' ? decodedNoData(sources[0]) : undefined;
  const odd = bandsOf(header) !== colourBands(header) || (clear === 'no-data' && noData === undefined);
  const unread = files.find((file) => cannotDecode(file.header))?.name ?? (odd ? sources[0].image : undefined);
  if (unread) {
    const message = `${vrt.name} gets no overviews, as ${unread} cannot be decoded here. Make them with: gdaladdo -ro ${quote(asArgument(vrt.name))}`;
    return { kind: 'no-overviews', message, files: [vrt.name] };
  }
  return {
    name,
    size,
    colours: colourBands(header),
    deep: header.dataType === 'UInt16',
    alpha: clear === 'alpha',
    noData,
    sources: sources.map((source, i) => ({
      file: rasterFileOf(files[i] as CutSource),
      window: windowInVrt(affine, source),
    })),
    fingerprint: fingerprintOf(dir, vrt),
  };
}

/** Crops and canvases that have been placed are eras too, unless a layer was cut from them. */
function placedImages(folder: Folder, { loose = [] }: Plan, vrts: readonly LayerVrt[]): string[] {
  const { memory } = folder;
  const exports = memory.present
    .filter((each) => !memory.isCanvas(each) && !each.deeds.some(({ did }) => did === 'cut'))
    .map(({ file }) => ({ file, georeferenced: folder.image(file).hasPosition }));
  const taken = new Set(vrts.flatMap(({ name, images }) => [fold(stemOf(name)), ...images]));
  const isEra = ({ file, georeferenced }: LooseImage): boolean =>
    georeferenced &&
    fitsXml(file) &&
    !taken.has(file) &&
    !taken.has(fold(stemOf(file))) &&
    (!looksLikeSegment(file) || memory.of(file) !== undefined) &&
    folder.image(file).role !== 'source';
  return [...loose, ...exports].filter(isEra).map(({ file }) => file);
}

/** Returns the layer, if there is one. */
function addTiles(files: FileList, folder: Folder, vrt: LayerVrt | undefined, isNeeded: boolean): QlrLayer[] {
  if (!vrt) return [];
  const isThere = folder.dir.at(vrt.name) !== undefined;
  const isDue = !files.faultsOnly || (isThere ? whyTilesAreStale(folder, vrt.name) !== undefined : isNeeded);
  if (isDue) files.addExact(vrt.name, 'vrt', vrt.text);
  removeOutdated(files, vrt.name);
  return [
    { name: TILES_LAYER, file: vrt.name, crs: vrt.sources.find(({ crs }) => crs)?.crs, header: vrt.sources[0].header },
  ];
}

/** The first layer is on top. */
function addLayerFile(files: FileList, layers: readonly QlrLayer[], isStale: boolean): Note[] {
  const { dir } = files;
  const text = qlrText(layers);

  if (layers.length === 0 && isStale) files.add(dir.at(LAYER_FILE) ?? LAYER_FILE, 'layers', 'remove');
  if (layers.length === 0 || files.addExact(LAYER_FILE, 'layers', text, !isStale) !== 'replace') return [];
  const message = `Would replace ${LAYER_FILE}, which was saved by another program and may hold its styles.`;
  return filesOpened(dir) ? [] : [{ kind: 'replace', message, files: [LAYER_FILE] }];
}

export function planQgis(folder: Folder, tiles: Plan, settings: Settings): Plan {
  const { dir } = folder;
  const files = new FileList(dir, settings.keep, settings.faultsOnly);
  const { vrts, notes } = layerVrts(folder, tiles, settings);
  const stale = new Set(staleOverviews(folder, vrts));
  const overviews: OverviewJob[] = [];
  const placed = placedImages(folder, tiles, vrts).flatMap((file) => {
    const [header, { affine, crs }] = [headerOf(dir, file), gdalViewOf(dir, file)];
    return { file, crs, header, source: header && affine ? [{ header, affine, crs }] : [] };
  });
  const under = tilesVrt(
    folder,
    vrts,
    [...vrts.flatMap(({ sources }) => sources), ...placed.flatMap(({ source }) => source)],
    settings,
  );
  notes.push(...under.notes, ...removeLeftovers(files, under.vrt ? [...vrts, under.vrt] : vrts));
  const remakesLayerFile =
    whyLayerFileIsStale(dir) !== undefined || files.all.some(({ name }) => filesOpened(dir)?.includes(name));
  for (const vrt of vrts) {
    const existing = dir.find(`${vrt.name}.ovr`);
    const name = existing ?? `${vrt.name}.ovr`;
    // A layer file that is made again must find every VRT that it names.
    const isNeeded = remakesLayerFile && !dir.at(vrt.name);
    if (settings.faultsOnly && !isNeeded && !whyStale(dir, vrt) && !stale.has(name)) continue;
    // A mend for its overviews leaves alone a VRT that has been added to.
    const staysAsItIs = settings.faultsOnly && !isNeeded && !whyStale(dir, vrt);
    if (!staysAsItIs) notes.push(...addVrt(files, vrt, !hasAdditions(dir, vrt)));
    // Overviews must match the VRT that will be there, so one that is kept gets none.
    const isKept = files.all.some((file) => file.action === 'keep' && fold(file.name) === fold(vrt.name));
    const job =
      isKept || (existing && !stale.has(name)) || (settings.faultsOnly && !existing && !isNeeded)
        ? undefined
        : overviewJob(dir, vrt, name);
    if (job && 'kind' in job) notes.push(job);
    else if (job && files.add(name, 'overviews', existing ? 'replace' : 'create') !== 'keep') overviews.push(job);
    else if (existing && !job && !stale.has(name)) files.add(name, 'overviews', 'unchanged');
    removeOutdated(files, vrt.name);
  }
  for (const name of stale) if (!files.makes(name)) files.add(name, 'overviews', 'remove');
  const layers = vrts.map(({ name, sources }) => ({
    name: stemOf(name),
    file: name,
    crs: sources.find(({ crs }) => crs)?.crs,
    header: sources[0].header,
  }));
  const eras = naturalSort(
    [...layers, ...placed.map(({ file, crs, header }) => ({ name: stemOf(file), file, crs, header }))],
    ({ name }) => name,
  );
  const bottom = addTiles(files, folder, under.vrt, remakesLayerFile);
  notes.push(...addLayerFile(files, [...eras.reverse(), ...bottom], remakesLayerFile));
  return { ...planOfFiles(folder, tiles, files, notes), overviews };
}
