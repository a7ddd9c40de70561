// Asks the worker about images' pixels, and keeps the answers so that no question is asked twice.

import path from 'node:path';
import { InputError, NoSharpError } from '../common/errors.ts';
import type { Watch } from '../common/progress.ts';
import { type Folder, readFolder } from '../folder/folder.ts';
import type { SearchResult } from '../folder/known-image.ts';
import type { HistoryEntry } from '../formats/memory-entry.ts';
import type { Window } from '../geo/window.ts';
import type { Transparency } from '../raster/alpha/transparency.ts';
import type { Search } from '../raster/match/locate.ts';
import type { SameRequest } from '../raster/match/same-picture.ts';
import { runWorker } from '../raster/worker/run-worker.ts';
import { isAnswered, type MatchRequest } from './question.ts';
import { rememberedAnswer, searchIdentity } from './remembered-searches.ts';
import { askPaintedArea, askTransparency } from './transparency.ts';

/** The answers that do not depend on which images are tiles. Each map's key is a file's path, or a whole request. */
class FileAnswers {
  readonly transparency = new Map<string, Transparency | InputError | undefined>();
  readonly paintedArea = new Map<string, readonly Window[]>();
  readonly isSame = new Map<string, boolean | undefined>();
}

/** Work that fails or is interrupted leaves nothing in the cache. */
async function cached<T>(cache: Map<string, T>, key: string, ask: () => Promise<T>): Promise<T> {
  if (!cache.has(key)) cache.set(key, await ask());
  return cache.get(key) as T;
}

/**
 * A cache of pixel matches for one scan of a folder, shared by a command's steps and by the wizard's screens. Its
 * `folder` gains evidence as questions are answered, but the role of an image in it never changes.
 */
export class PixelMatcher {
  private readonly reclassified = new Map<string, PixelMatcher>();

  constructor(
    private latest: Folder,
    private readonly answers = new FileAnswers(),
  ) {}

  get folder(): Folder {
    return this.latest;
  }

  /**
   * The matcher for this folder as it would be if `entries` were in its memory, and `exports` were known to be exports
   * rather than tiles. It starts with no matches, since those were made against the old set of tiles.
   */
  assuming(entries: readonly HistoryEntry[], exports: readonly string[]): PixelMatcher {
    if (entries.length + exports.length === 0) return this;
    const key = JSON.stringify([entries.map(({ file }) => file), exports]);
    const { dir, tilesDir, pattern, memory } = this.latest;
    const matcher =
      this.reclassified.get(key) ??
      new PixelMatcher(readFolder(dir, tilesDir, pattern, memory.assuming(entries, exports)), this.answers);
    this.reclassified.set(key, matcher);
    return matcher;
  }

  /** A picture's transparency, the reason why it cannot be decoded, or undefined if the picture is opaque. */
  transparencyOf(name: string, watch: Watch): Promise<Transparency | InputError | undefined> {
    const { dir } = this.latest;
    return cached(this.answers.transparency, path.join(dir.path, name), () => askTransparency({ dir, name }, watch));
  }

  /** The rectangles of a segment that are painted, in its own pixels. */
  paintedAreaOf(name: string, watch: Watch): Promise<readonly Window[]> {
    const { dir } = this.latest;
    return cached(this.answers.paintedArea, path.join(dir.path, name), () => askPaintedArea({ dir, name }, watch));
  }

  /** Whether some segments show just what a picture does, or undefined if one of them cannot be decoded. */
  showsSamePixels(request: SameRequest, watch: Watch): Promise<boolean | undefined> {
    return cached(this.answers.isSame, JSON.stringify(request), () =>
      runWorker('same', request, `Comparing ${path.basename(request.picture.file)}`, watch).catch((error) => {
        if (error instanceof InputError) return undefined;
        throw error;
      }),
    );
  }

  /** Answers as many of the questions as it can from the folder's memory. Returns whether it answered any. */
  recall(wanted: readonly MatchRequest[]): boolean {
    const { evidence } = this.latest;
    const searchResults = new Map(evidence.searchResults);
    let hasAnswered = false;
    for (const { tiles, queries } of wanted) {
      for (const question of queries) {
        const answer = isAnswered(evidence, question) ? undefined : rememberedAnswer(this.latest, tiles, question);
        if (!answer) continue;
        searchResults.set(question.file, { ...searchResults.get(question.file), [question.asks]: answer });
        hasAnswered = true;
      }
    }
    if (hasAnswered) this.latest = this.latest.knowing({ ...evidence, searchResults });
    return hasAnswered;
  }

  /** Tells the search where each picture is painted, if that is known, so that it need not read the alpha band again. */
  private withPaintedAreas({ tiles, queries }: MatchRequest): Search {
    const paintedIn = (file: string): readonly Window[] | undefined => {
      const transparency = this.answers.transparency.get(file);
      return transparency instanceof InputError ? undefined : transparency?.painted;
    };
    return { tiles, queries: queries.map((query) => ({ ...query, painted: paintedIn(query.file) })) };
  }

  /**
   * Answers the questions, and returns the folder with the answers in its evidence. `what` names the work for the
   * progress bar. If sharp cannot be loaded, nothing is found, and the evidence keeps the reason.
   */
  async match(wanted: readonly MatchRequest[], what: string, watch: Watch): Promise<Folder> {
    this.recall(wanted);
    const searches = wanted
      .map(({ tiles, queries }) => ({
        tiles,
        queries: queries.filter((question) => !isAnswered(this.latest.evidence, question)),
      }))
      .filter(({ queries }) => queries.length > 0);
    if (searches.length === 0) return this.latest;

    // With no tiles to search, the worker can still look for damage.
    const possible = searches.filter(({ tiles, queries }) => tiles.length > 0 || queries.some(({ raster }) => raster));
    const asked = possible.flatMap(({ tiles, queries }) =>
      queries.map((question) => ({ question, fresh: searchIdentity(this.latest, tiles, question) })),
    );
    let { cannotMatch } = this.latest.evidence;
    let answers: readonly SearchResult[] = [];
    try {
      const request = possible.map((search) => this.withPaintedAreas(search));
      if (request.length > 0) answers = await runWorker('locate', request, what, watch);
    } catch (error) {
      if (!(error instanceof NoSharpError)) throw error;
      cannotMatch = error.message;
    }

    const answerTo = new Map(asked.map(({ question, fresh }, i) => [question, answers[i] && { ...answers[i], fresh }]));
    const searchResults = new Map(this.latest.evidence.searchResults);
    for (const question of searches.flatMap(({ queries }) => queries)) {
      const { file, asks, scale } = question;
      searchResults.set(file, { ...searchResults.get(file), [asks]: { ...answerTo.get(question), scale } });
    }
    this.latest = this.latest.knowing({ searchResults, cannotMatch });
    return this.latest;
  }
}
