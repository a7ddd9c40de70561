// Asks the pixels where images lie. This is the only waiting that comes before a plan.

import { NoSharpError } from '../common/errors.ts';
import type { Watch } from '../common/progress.ts';
import type { Folder } from '../folder/folder.ts';
import type { Evidence, Looked, Looks } from '../folder/known-image.ts';
import type { GroundTile } from '../raster/match/ground.ts';
import type { Query } from '../raster/match/locate.ts';
import { runWorker } from '../raster/run-worker.ts';

export interface Question extends Query {
  readonly asks: keyof Looks;
  /** For `inCell`. */
  readonly scale?: string;
}

/** Questions that are asked of the same tiles. */
export interface Look {
  readonly tiles: readonly GroundTile[];
  readonly queries: readonly Question[];
}

export function isAnswered({ looks }: Evidence, { file, asks, scale }: Question): boolean {
  const known = looks.get(file);
  return asks === 'inCell' ? known?.inCell !== undefined && known.inCell.scale === scale : known?.[asks] !== undefined;
}

/** Holds the newest `Folder`, so that nothing is looked for twice, by one command or by the next screen. */
export class Lookout {
  constructor(private latest: Folder) {}

  get folder(): Folder {
    return this.latest;
  }

  /** Gives the folder with the answers in it. Without sharp, nothing is found, and the evidence keeps the reason. */
  async look(wanted: readonly Look[], what: string, watch: Watch): Promise<Folder> {
    const searches = wanted
      .map(({ tiles, queries }) => ({
        tiles,
        queries: queries.filter((each) => !isAnswered(this.latest.evidence, each)),
      }))
      .filter(({ queries }) => queries.length > 0);
    if (searches.length === 0) return this.latest;
    const possible = searches.filter(({ tiles, queries }) => tiles.length > 0 || queries.some(({ raster }) => raster));
    let { cannotLook } = this.latest.evidence;
    let answers: readonly Looked[] = [];
    try {
      if (possible.length > 0) answers = await runWorker('locate', possible, what, watch);
    } catch (error) {
      if (!(error instanceof NoSharpError)) throw error;
      cannotLook = error.message;
    }
    const answerTo = new Map(possible.flatMap(({ queries }) => queries).map((question, i) => [question, answers[i]]));
    const looks = new Map(this.latest.evidence.looks);
    for (const question of searches.flatMap(({ queries }) => queries)) {
      const { file, asks, scale } = question;
      looks.set(file, { ...looks.get(file), [asks]: { ...answerTo.get(question), scale } });
    }
    this.latest = this.latest.knowing({ looks, cannotLook });
    return this.latest;
  }
}
