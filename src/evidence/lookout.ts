// Asks the pixels where images lie. This is the only waiting that comes before a plan.

import { NoSharpError } from '../common/errors.ts';
import type { Watch } from '../common/progress.ts';
import { type Folder, readFolder } from '../folder/folder.ts';
import type { Looked } from '../folder/known-image.ts';
import type { Deed } from '../formats/memory-entry.ts';
import { runWorker } from '../raster/worker/run-worker.ts';
import { isAnswered, type Look } from './question.ts';
import { freshMark, rememberedAnswer } from './remembered-searches.ts';

/** Holds the newest `Folder`, so that nothing is looked for twice, by one command or by the next screen. */
export class Lookout {
  constructor(private latest: Folder) {}

  get folder(): Folder {
    return this.latest;
  }

  /** Reads the folder again, with pictures that passed for tiles as exports. What pixels showed rested on the old tiles. */
  takeForExports(files: readonly string[]): void {
    this.assume([], files);
  }

  /** The same, with these deeds as if they were remembered. */
  takeAsDone(deeds: readonly Deed[]): void {
    if (deeds.length > 0) this.assume(deeds, []);
  }

  private assume(deeds: readonly Deed[], exports: readonly string[]): void {
    const { dir, tilesDir, pattern, memory } = this.latest;
    this.latest = readFolder(dir, tilesDir, pattern, memory.assuming(deeds, exports));
  }

  /** Takes what answers it can from the folder's memory, and tells whether there were any. */
  recall(wanted: readonly Look[]): boolean {
    const { evidence } = this.latest;
    const looks = new Map(evidence.looks);
    let recalled = false;
    for (const { tiles, queries } of wanted) {
      for (const question of queries.filter((each) => !isAnswered(evidence, each))) {
        const answer = rememberedAnswer(this.latest, tiles, question);
        if (answer) looks.set(question.file, { ...looks.get(question.file), [question.asks]: answer });
        recalled ||= answer !== undefined;
      }
    }
    if (recalled) this.latest = this.latest.knowing({ ...evidence, looks });
    return recalled;
  }

  /** Gives the folder with the answers in it. Without sharp, nothing is found, and the evidence keeps the reason. */
  async look(wanted: readonly Look[], what: string, watch: Watch): Promise<Folder> {
    this.recall(wanted);
    const searches = wanted
      .map(({ tiles, queries }) => ({
        tiles,
        queries: queries.filter((each) => !isAnswered(this.latest.evidence, each)),
      }))
      .filter(({ queries }) => queries.length > 0);
    if (searches.length === 0) return this.latest;
    const possible = searches.filter(({ tiles, queries }) => tiles.length > 0 || queries.some(({ raster }) => raster));
    const marks = possible.flatMap(({ tiles, queries }) => queries.map((each) => freshMark(this.latest, tiles, each)));
    let { cannotLook } = this.latest.evidence;
    let answers: readonly Looked[] = [];
    try {
      if (possible.length > 0) answers = await runWorker('locate', possible, what, watch);
    } catch (error) {
      if (!(error instanceof NoSharpError)) throw error;
      cannotLook = error.message;
    }
    const answerTo = new Map(
      possible
        .flatMap(({ queries }) => queries)
        .map((question, i) => [question, answers[i] && { ...answers[i], fresh: marks[i] }]),
    );
    const looks = new Map(this.latest.evidence.looks);
    for (const question of searches.flatMap(({ queries }) => queries)) {
      const { file, asks, scale } = question;
      looks.set(file, { ...looks.get(file), [asks]: { ...answerTo.get(question), scale } });
    }
    this.latest = this.latest.knowing({ looks, cannotLook });
    return this.latest;
  }
}
