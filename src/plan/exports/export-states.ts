// The exports in a folder, and the state of each. It reads headers and fingerprints, and no pixels.

import { naturalSort } from '../../common/text.ts';
import type { HeldDeed } from '../../folder/deeds-that-hold.ts';
import type { Folder } from '../../folder/folder.ts';
import { isGeoreferenced } from '../../folder/gdal-view.ts';
import type { Remembered } from '../../folder/memory.ts';
import type { How } from '../../formats/memory-entry.ts';
import type { VrtSource } from '../../formats/vrt-write.ts';
import { layerBeyond } from '../../names/beyond.ts';
import type { ExportState } from '../plan.ts';
import { mustBeCut } from '../update/treatment.ts';
import { type ForgottenCut, forgottenCuts } from './forgotten-cuts.ts';

export interface ExportStatus {
  readonly file: string;
  readonly state: ExportState;
  /** It is cut, but some of its segments have been deleted. */
  readonly lacksSegments?: boolean;
  /** It is placed whole, and QGIS cannot draw it rightly so. */
  readonly isMisdrawn?: boolean;
  /** The name that it had when it was put on the map. */
  readonly renamedFrom?: string;
  /** The segments that it differs from, where nothing is remembered of them. */
  readonly replaces?: { readonly segments: readonly VrtSource[]; readonly how?: How };
}

export function isDue({ state, lacksSegments, isMisdrawn }: ExportStatus): boolean {
  return state === 'new' || state === 'changed' || lacksSegments === true || isMisdrawn === true;
}

export function missingSegments({ dir }: Folder, { owns }: HeldDeed): string[] {
  return owns.flatMap(({ name, kind }) => {
    const file = dir.find(name);
    // One that lies on a tile can be placed by its name.
    return kind === 'image' && (!file || (layerBeyond(name) !== undefined && !isGeoreferenced(dir, file))) ? name : [];
  });
}

function statusOf(folder: Folder, remembered: Remembered): ExportStatus {
  const { file, deeds } = remembered;
  const { memory } = folder;
  if (deeds.length === 0 && memory.isCanvas(remembered)) return { file, state: 'canvas' };
  const renamedFrom = memory.renamedFrom(file)?.file;
  if (deeds.length === 0) return { file, state: 'new', renamedFrom };
  if (memory.outdated(remembered).length > 0) return { file, state: 'changed', renamedFrom };
  const cuts = deeds.filter(({ did }) => did === 'cut');
  return {
    file,
    state: cuts.length > 0 ? 'cut' : 'placed',
    lacksSegments: cuts.some((cut) => missingSegments(folder, cut).length > 0),
    isMisdrawn: mustBeCut(folder, file),
  };
}

/** The pictures that have no position and may be exports, of which nothing is remembered. */
function strangersIn(folder: Folder): string[] {
  const mayBeExport = (file: string): boolean => [undefined, 'unmeasured copy'].includes(folder.resemblanceOf(file));
  return folder
    .withRole('loose', 'source', 'era')
    .filter((file) => !folder.image(file).hasPosition && mayBeExport(file));
}

/** The pictures that were cut before, as far as names show, though nothing is remembered of it. */
export function picturesWithLayers(folder: Folder): ForgottenCut[] {
  const positioned = folder.loose.filter(
    (file) => folder.image(file).hasPosition && folder.resemblanceOf(file) !== 'segment',
  );
  return forgottenCuts(folder, [...strangersIn(folder), ...positioned]);
}

/** Those that are remembered, and those that have no position. */
export function exportsIn(folder: Folder): ExportStatus[] {
  const strangers = strangersIn(folder);
  const cut = new Set(forgottenCuts(folder, strangers).map(({ file }) => file));
  const statuses: ExportStatus[] = [
    ...folder.memory.present.map((each) => statusOf(folder, each)),
    ...strangers.map((file): ExportStatus => ({ file, state: cut.has(file) ? 'cut' : 'new' })),
  ];
  return naturalSort(statuses, ({ file }) => file);
}
