// Plans the files for QGIS: each layer's VRT, its overviews, and the layer file that opens them all.

import type { Settings } from '../../choices/choices.ts';
import { asArgument, quote } from '../../common/shell.ts';
import { fold } from '../../common/text.ts';
import type { Directory } from '../../folder/directory.ts';
import type { Folder } from '../../folder/folder.ts';
import { colourBands } from '../../formats/headers/image-header.ts';
import { LAYER_FILE } from '../../formats/qlr.ts';
import {
  bandsOf,
  type LayerVrt,
  leadOf,
  mosaicOf,
  transparencyMethodOf,
  windowInVrt,
} from '../../formats/vrt-write.ts';
import type { Note } from '../../notes/notes.ts';
import { cannotDecode, decodedNoData } from '../../raster/decode/decodable.ts';
import type { OverviewJob } from '../../raster/jobs.ts';
import { rasterFileOf } from '../cut/cut-job.ts';
import type { CutSource } from '../cut/cut-source.ts';
import { FileList } from '../file-list.ts';
import type { QgisPlan, TilesPlan } from '../plan.ts';
import {
  differsOnlyInPosition,
  editOfVrt,
  type HandEdit,
  keptEditNotice,
  lostEditDoubt,
  shouldKeepEdit,
} from './hand-edits.ts';
import { layerList, wholePictures } from './layer-list.ts';
import { layerVrts } from './layer-vrts.ts';
import { planLayerFile } from './plan-layer-file.ts';
import {
  addVrt,
  dropStatistics,
  isCurrent,
  planOfFiles,
  removeLeftovers,
  removeOutdated,
  removeUnusedTilesVrts,
} from './plan-vrt.ts';
import {
  filesOpened,
  fingerprintOf,
  hasOldStatistics,
  hasOtherBands,
  rastersIn,
  staleOverviews,
  textOf,
  whyLayerFileIsStale,
  whyStale,
} from './stale.ts';
import { tilesVrts, whyTilesAreStale } from './tiles-layer.ts';

/** The job that makes a VRT's overviews, or a notice if one of its images cannot be decoded for that. */
function overviewJob(dir: Directory, vrt: LayerVrt, name: string): OverviewJob | Note {
  const { sources } = vrt;
  const lead = leadOf(sources);
  const { header } = lead;
  const { affine, size } = mosaicOf(sources);
  const transparency = transparencyMethodOf(sources);
  const files = sources.map((source): CutSource => ({ ...source, dir, name: source.image }));
  const noData = transparency === 'no-data' ? decodedNoData(lead) : undefined;
  const hasUnsupportedBands =
    bandsOf(header) !== colourBands(header) || (transparency === 'no-data' && noData === undefined);
  const undecodable =
    files.find((file) => cannotDecode(file.header))?.name ?? (hasUnsupportedBands ? lead.image : undefined);
  if (undecodable) {
    const message = `${vrt.name} gets no overviews, as ${undecodable} cannot be decoded here. Make them with: gdaladdo -ro ${quote(asArgument(vrt.name))}`;
    return { kind: 'no-overviews', message, files: [vrt.name] };
  }
  return {
    name,
    size,
    colours: colourBands(header),
    is16Bit: header.dataType === 'UInt16',
    alpha: transparency === 'alpha',
    noData,
    sources: sources.map((source, i) => ({
      file: rasterFileOf(files[i] as CutSource),
      window: windowInVrt(affine, source),
    })),
    fingerprint: fingerprintOf(dir, vrt),
  };
}

/** The state that is shared while the files for QGIS are planned. `files` and `notes` are added to. */
interface Planning {
  readonly files: FileList;
  readonly notes: Note[];
  readonly settings: Settings;
  /** The overviews that show an older picture. */
  readonly stale: ReadonlySet<string>;
  /** True if the layer file is being made again, so that every VRT which it names must exist. */
  readonly remakesLayerFile: boolean;
}

/** Plans to keep an existing VRT, except for any statistics in it that describe an older picture. */
function keepVrt({ files, notes, stale }: Planning, vrt: LayerVrt, edit: HandEdit | undefined): void {
  const { name } = vrt;
  if (edit) notes.push(keptEditNotice(name));
  if (hasOldStatistics(files.dir, vrt, stale)) dropStatistics(files, name);
  else if (edit) files.add(files.dir.at(name) ?? name, 'vrt', 'keep');
}

/** Plans to write a VRT again, with a doubt if that loses an edit. If only its statistics are old, just those go. */
function remakeVrt({ files, notes, stale }: Planning, vrt: LayerVrt, edit: HandEdit | undefined): void {
  if (hasOldStatistics(files.dir, vrt, stale) && isCurrent(files.dir, vrt)) {
    dropStatistics(files, vrt.name);
    return;
  }
  const doubts = addVrt(files, vrt, !edit);
  notes.push(...(edit?.adds ? doubts : doubts.map(() => lostEditDoubt(vrt.name, 'replace'))));
}

/**
 * Plans to keep or remake a VRT. `whyOutdated` is called for `--faults-only`, to see if the VRT is at fault. Returns
 * whether the resulting VRT shows the same pixels as a new one would, so that new overviews would fit it.
 */
function planVrt(planning: Planning, vrt: LayerVrt, whyOutdated: () => string | undefined): boolean {
  const { files, settings, remakesLayerFile } = planning;
  const { dir } = files;
  const edit = editOfVrt(dir, vrt);
  const isAtFault = (): boolean => (dir.at(vrt.name) ? whyOutdated() !== undefined : remakesLayerFile);
  if ((settings.faultsOnly && !isAtFault()) || shouldKeepEdit(edit, settings)) {
    keepVrt(planning, vrt, edit);
    return !edit || differsOnlyInPosition(dir, vrt);
  }
  remakeVrt(planning, vrt, edit);
  return !files.all.some((file) => file.action === 'keep' && fold(file.name) === fold(vrt.name));
}

/** Plans a VRT's overviews and returns their job. There is no job if they cannot be made, or the old file is kept. */
function planOverviews({ files, notes }: Planning, vrt: LayerVrt, name: string): OverviewJob[] {
  const job = overviewJob(files.dir, vrt, name);
  if ('kind' in job) {
    notes.push(job);
    return [];
  }
  return files.add(name, 'overviews', files.dir.find(name) ? 'replace' : 'create') === 'keep' ? [] : [job];
}

/** Plans a layer's VRT and its overviews. Returns the job that makes the overviews, if they are needed. */
function planLayer(planning: Planning, vrt: LayerVrt): OverviewJob[] {
  const { files, settings, stale, remakesLayerFile } = planning;
  const { dir } = files;
  const existing = dir.find(`${vrt.name}.ovr`);
  const name = existing ?? `${vrt.name}.ovr`;
  // With `--faults-only`, only stale files are made again, unless a new `layers.qlr` needs a VRT that is missing.
  const makesAll = !settings.faultsOnly || (remakesLayerFile && !dir.at(vrt.name));
  if (!makesAll && !whyStale(dir, vrt) && !stale.has(name)) return [];

  // Overviews must match the VRT that will be there.
  const willVrtBeCurrent = planVrt(planning, vrt, () => whyStale(dir, vrt));
  const isDue = existing ? stale.has(name) : makesAll;
  if (existing && !isDue) files.add(name, 'overviews', 'unchanged');
  return isDue && willVrtBeCurrent ? planOverviews(planning, vrt, name) : [];
}

/** The plan of the `qgis` command. `tiles` is the batch plan of the same folder. */
export function planQgis(folder: Folder, tiles: TilesPlan, settings: Settings): QgisPlan {
  const { dir } = folder;
  const files = new FileList(dir, settings.keep, settings.faultsOnly);
  const { vrts, notes } = layerVrts(folder, tiles, settings);
  const stale = new Set(staleOverviews(folder, vrts));
  const pictures = wholePictures(folder, tiles, vrts);
  const pieces = [...vrts.flatMap(({ sources }) => sources), ...pictures.flatMap(({ piece }) => piece ?? [])];
  const { vrts: tileVrts, notes: tileNotes } = tilesVrts(folder, vrts, pieces, settings);
  const all = [...vrts, ...tileVrts];
  notes.push(...tileNotes, ...removeLeftovers(files, all));
  removeUnusedTilesVrts(files, all);
  const remakesLayerFile =
    whyLayerFileIsStale(dir) !== undefined || files.all.some(({ name }) => filesOpened(dir)?.includes(name));
  const planning: Planning = { files, notes, settings, stale, remakesLayerFile };

  const overviews = vrts.flatMap((vrt) => planLayer(planning, vrt));
  for (const vrt of tileVrts) planVrt(planning, vrt, () => whyTilesAreStale(folder, vrt.name));
  for (const { name } of all) removeOutdated(files, name);
  for (const name of stale) if (!files.makes(name)) files.add(name, 'overviews', 'remove');

  const after = layerList(folder, vrts, pictures, tileVrts);
  notes.push(...planLayerFile(files, after, settings, remakesLayerFile));
  const before = rastersIn(textOf(dir, LAYER_FILE) ?? '');
  const rebanded = all.filter((vrt) => files.makes(vrt.name) && hasOtherBands(dir, vrt)).map(({ name }) => name);
  return { ...planOfFiles(folder, tiles, files, notes), overviews, inQgis: { before, after, rebanded } };
}
