// Each layer's VRT, its overviews, and one file that opens them all in QGIS.

import type { Settings } from '../../choices/choices.ts';
import { asArgument, quote } from '../../common/shell.ts';
import { fitsXml, fold, naturalSort } from '../../common/text.ts';
import { clearnessOf } from '../../folder/clearness.ts';
import { type Directory, headerOf } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { gdalViewOf } from '../../folder/gdal-view.ts';
import { stemOf } from '../../formats/file-types.ts';
import { colourBands } from '../../formats/headers/image-header.ts';
import { LAYER_FILE, type QlrLayer, qlrText } from '../../formats/qlr.ts';
import { stretchOfPicture, stretchOfVrt } from '../../formats/qlr-stretch.ts';
import { sealedQlr, withoutSeal } from '../../formats/seal.ts';
import { bandsOf, clearBy, type LayerVrt, leadOf, mosaicOf, windowInVrt } from '../../formats/vrt-write.ts';
import type { Note } from '../../notes/notes.ts';
import { cannotDecode, decodedNoData } from '../../raster/decode/decodable.ts';
import type { OverviewJob } from '../../raster/jobs.ts';
import { rasterFileOf } from '../cut/cut-job.ts';
import type { CutSource } from '../cut/cut-source.ts';
import { FileList } from '../file-list.ts';
import type { LooseImage, QgisPlan, TilesPlan } from '../plan.ts';
import {
  differsOnlyInPosition,
  editOfLayerFile,
  editOfVrt,
  type HandEdit,
  leftAlone,
  wouldLoseEdit,
} from './hand-edits.ts';
import { layerVrts } from './layer-vrts.ts';
import { addVrt, dropStatistics, isCurrent, planOfFiles, removeLeftovers, removeOutdated } from './plan-vrt.ts';
import {
  filesOpened,
  fingerprintOf,
  hasOldStatistics,
  hasOtherBands,
  rastersIn,
  staleOverviews,
  TILES_LAYER,
  textOf,
  whyLayerFileIsStale,
  whyStale,
} from './stale.ts';
import { tilesVrt, whyTilesAreStale } from './tiles-layer.ts';

function overviewJob(dir: Directory, vrt: LayerVrt, name: string): OverviewJob | Note {
  const { sources } = vrt;
  const lead = leadOf(sources);
  const { header } = lead;
  const [{ affine, size }, clear] = [mosaicOf(sources), clearBy(sources)];
  const files = sources.map((source): CutSource => ({ ...source, dir, name: source.image }));
  const noData = clear === 'no-data' ? decodedNoData(lead) : undefined;
  const odd = bandsOf(header) !== colourBands(header) || (clear === 'no-data' && noData === undefined);
  const unread = files.find((file) => cannotDecode(file.header))?.name ?? (odd ? lead.image : undefined);
  if (unread) {
    const message = `${vrt.name} gets no overviews, as ${unread} cannot be decoded here. Make them with: gdaladdo -ro ${quote(asArgument(vrt.name))}`;
    return { kind: 'no-overviews', message, files: [vrt.name] };
  }
  return {
    name,
    size,
    colours: colourBands(header),
    is16Bit: header.dataType === 'UInt16',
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
function placedImages(folder: Folder, { loose }: TilesPlan, vrts: readonly LayerVrt[]): string[] {
  const { memory } = folder;
  const exports = memory.present
    .filter((each) => !memory.isCanvas(each) && !each.deeds.some(({ did }) => did === 'cut'))
    .map(({ file }) => ({ file, georeferenced: folder.image(file).hasPosition }));
  const taken = new Set(vrts.flatMap(({ name, images }) => [fold(stemOf(name)), ...images]));
  const isEra = ({ file, georeferenced }: LooseImage): boolean =>
    georeferenced &&
    !(memory.isLeftOut(file) && !memory.of(file)?.deeds.length) &&
    fitsXml(file) &&
    !taken.has(file) &&
    !taken.has(fold(stemOf(file))) &&
    (folder.resemblanceOf(file) !== 'segment' || memory.of(file) !== undefined) &&
    folder.image(file).role !== 'source';
  return [...loose, ...exports].filter(isEra).map(({ file }) => file);
}

/** What the files for QGIS are planned with, and what is gathered on the way. */
interface Planning {
  readonly files: FileList;
  readonly notes: Note[];
  readonly settings: Settings;
  /** The overviews that show an older picture. */
  readonly stale: ReadonlySet<string>;
  /** A layer file that is made again must find every VRT that it names. */
  readonly remakesLayerFile: boolean;
}

/** `qgis` is asked to make these very files, so it offers to replace what was added. A mend is given only what is wrong. */
function isLeftAlone(edit: HandEdit | undefined, { update, faultsOnly }: Settings): boolean {
  if (!edit || edit.isDue || faultsOnly) return false;
  return update !== undefined || !edit.adds;
}

/** A VRT that stays may still have to lose the statistics of an older picture. */
function keepVrt({ files, notes, stale }: Planning, vrt: LayerVrt, edit: HandEdit | undefined): void {
  const { name } = vrt;
  if (edit) notes.push(leftAlone(name));
  if (hasOldStatistics(files.dir, vrt, stale)) dropStatistics(files, name);
  else if (edit) files.add(files.dir.at(name) ?? name, 'vrt', 'keep');
}

function remakeVrt({ files, notes, stale }: Planning, vrt: LayerVrt, edit: HandEdit | undefined): void {
  if (hasOldStatistics(files.dir, vrt, stale) && isCurrent(files.dir, vrt)) {
    dropStatistics(files, vrt.name);
    return;
  }
  const doubts = addVrt(files, vrt, !edit);
  notes.push(...(edit?.adds ? doubts : doubts.map(() => wouldLoseEdit(vrt.name, 'replace'))));
}

/** `why` says why it is out of date, for a mend. Returns whether the VRT that will be there has a new one's pixels. */
function planVrt(planning: Planning, vrt: LayerVrt, why: () => string | undefined): boolean {
  const { files, settings, remakesLayerFile } = planning;
  const { dir } = files;
  const edit = editOfVrt(dir, vrt);
  const isAtFault = (): boolean => (dir.at(vrt.name) ? why() !== undefined : remakesLayerFile);
  if ((settings.faultsOnly && !isAtFault()) || isLeftAlone(edit, settings)) {
    keepVrt(planning, vrt, edit);
    return !edit || differsOnlyInPosition(dir, vrt);
  }
  remakeVrt(planning, vrt, edit);
  return !files.all.some((file) => file.action === 'keep' && fold(file.name) === fold(vrt.name));
}

/** The job that makes them, unless they cannot be made here, or existing files are kept. */
function planOverviews({ files, notes }: Planning, vrt: LayerVrt, name: string): OverviewJob[] {
  const job = overviewJob(files.dir, vrt, name);
  if ('kind' in job) {
    notes.push(job);
    return [];
  }
  return files.add(name, 'overviews', files.dir.find(name) ? 'replace' : 'create') === 'keep' ? [] : [job];
}

/** A layer's VRT and its overviews. Returns the job that makes those, if they are due. */
function planLayer(planning: Planning, vrt: LayerVrt): OverviewJob[] {
  const { files, settings, stale, remakesLayerFile } = planning;
  const { dir } = files;
  const existing = dir.find(`${vrt.name}.ovr`);
  const name = existing ?? `${vrt.name}.ovr`;
  const makesAll = !settings.faultsOnly || (remakesLayerFile && !dir.at(vrt.name));
  if (!makesAll && !whyStale(dir, vrt) && !stale.has(name)) return [];

  // Overviews must match the VRT that will be there.
  const wouldFit = planVrt(planning, vrt, () => whyStale(dir, vrt));
  const isDue = existing ? stale.has(name) : makesAll;
  if (existing && !isDue) files.add(name, 'overviews', 'unchanged');
  return isDue && wouldFit ? planOverviews(planning, vrt, name) : [];
}

function layerOf({ name: file, sources }: LayerVrt, name = stemOf(file)): QlrLayer {
  const stretch = stretchOfVrt(sources, name === TILES_LAYER);
  return { name, file, crs: sources.find(({ crs }) => crs)?.crs, header: leadOf(sources).header, stretch };
}

/** The first layer is on top. */
function planLayerFile({ files, notes, settings, remakesLayerFile }: Planning, layers: readonly QlrLayer[]): void {
  const { dir } = files;
  const [name, text] = [dir.at(LAYER_FILE) ?? LAYER_FILE, qlrText(layers)];
  const edit = editOfLayerFile(dir, text);
  if (layers.length === 0) {
    const isRemoved = remakesLayerFile && files.add(name, 'layers', 'remove') === 'remove';
    if (isRemoved && edit) notes.push(wouldLoseEdit(name, 'remove'));
    return;
  }
  if (isLeftAlone(edit, settings)) {
    files.add(name, 'layers', 'keep');
    notes.push(leftAlone(name));
    return;
  }
  // One that lacks only its seal is right as it is.
  const now = textOf(dir, name);
  const content = now !== undefined && withoutSeal(now) === text ? now : sealedQlr(text);
  if (files.addExact(name, 'layers', content, !remakesLayerFile) !== 'replace' || !edit) return;
  const message = `Would replace ${LAYER_FILE}, which was saved by another program and may hold its styles.`;
  notes.push(edit.adds ? { kind: 'replace', message, files: [LAYER_FILE] } : wouldLoseEdit(name, 'replace'));
}

export function planQgis(folder: Folder, tiles: TilesPlan, settings: Settings): QgisPlan {
  const { dir } = folder;
  const files = new FileList(dir, settings.keep, settings.faultsOnly);
  const { vrts, notes } = layerVrts(folder, tiles, settings);
  const stale = new Set(staleOverviews(folder, vrts));
  const placed = placedImages(folder, tiles, vrts).flatMap((file) => {
    const [header, { affine, crs }] = [headerOf(dir, file), gdalViewOf(dir, file)];
    return { file, crs, header, source: header && affine ? [{ header, affine, crs }] : [] };
  });
  const { vrt: under, notes: ofTiles } = tilesVrt(
    folder,
    vrts,
    [...vrts.flatMap(({ sources }) => sources), ...placed.flatMap(({ source }) => source)],
    settings,
  );
  const all = under ? [...vrts, under] : vrts;
  notes.push(...ofTiles, ...removeLeftovers(files, all));
  const remakesLayerFile =
    whyLayerFileIsStale(dir) !== undefined || files.all.some(({ name }) => filesOpened(dir)?.includes(name));
  const planning: Planning = { files, notes, settings, stale, remakesLayerFile };

  const overviews = vrts.flatMap((vrt) => planLayer(planning, vrt));
  if (under) planVrt(planning, under, () => whyTilesAreStale(folder, under.name));
  for (const { name } of all) removeOutdated(files, name);
  for (const name of stale) if (!files.makes(name)) files.add(name, 'overviews', 'remove');

  const eras = naturalSort(
    [
      ...vrts.map((vrt) => layerOf(vrt)),
      ...placed.map(({ file, crs, header }) => ({
        name: stemOf(file),
        file,
        crs,
        header,
        stretch: header && stretchOfPicture(header, clearnessOf(dir, file, header)),
      })),
    ],
    ({ name }) => name,
  );
  const after = [...eras.reverse(), ...(under ? [layerOf(under, TILES_LAYER)] : [])];
  planLayerFile(planning, after);
  const before = rastersIn(textOf(dir, LAYER_FILE) ?? '');
  const rebanded = all.filter((vrt) => files.makes(vrt.name) && hasOtherBands(dir, vrt)).map(({ name }) => name);
  return { ...planOfFiles(folder, tiles, files, notes), overviews, inQgis: { before, after, rebanded } };
}
