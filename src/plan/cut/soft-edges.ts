// A JPEG's mask has nothing between clear and opaque, so a feathered photo is cut into PNGs.

import type { CutChoices } from '../../choices/choices.ts';
import type { Watch } from '../../common/progress.ts';
import type { FileIn } from '../../folder/directory.ts';
import { runWorker } from '../../raster/worker/run-worker.ts';
import { rasterFileOf } from './cut-job.ts';
import { cannotCut, cutSourceOf } from './cut-source.ts';

/** By the file's identity. The wizard plans again at every tick, and a large picture takes seconds to read. */
const answers = new Map<string, boolean>();

/** For a cut that `update` chose. One that the user chose stays as it is. */
export async function withSoftEdgesKept(picture: FileIn, cut: CutChoices, watch: Watch): Promise<CutChoices> {
  if (!cut.skipClear || cut.format !== 'jpg') return cut;
  const source = cutSourceOf(picture, undefined, cut);
  if (!source.header.alpha || cannotCut(source.header)) return cut;
  if (source.header.dataType !== 'Byte') return { ...cut, format: 'png' };

  const { dir, name } = picture;
  const key = JSON.stringify([dir.path, name, dir.identity(name)]);
  const isSoft = answers.get(key) ?? (await runWorker('halfClear', rasterFileOf(source), `Reading ${name}`, watch));
  answers.set(key, isSoft);
  return isSoft ? { ...cut, format: 'png' } : cut;
}
