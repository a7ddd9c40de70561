import type { Span } from '../choices/choices.ts';
import { groupBy, unique } from '../common/collections.ts';
import { InputError } from '../common/errors.ts';
import type { Watch } from '../common/progress.ts';
import { asArgument } from '../common/shell.ts';
import type { PixelMatcher } from '../evidence/pixel-matcher.ts';
import type { Folder } from '../folder/folder.ts';
import { oddTiles } from '../folder/odd-tiles.ts';
import { gridText } from '../geo/layout.ts';
import { compareWithTiles, unsureTileBeneath } from '../plan/exports/compare.ts';
import { planPlacing, unplacedImages } from '../plan/exports/plan-place.ts';
import { commandLine } from '../report/command-line.ts';
import type { WritingCommand } from './command.ts';
import { COMMON_FLAGS, FLAG, requireBaseForSpan } from './flags.ts';
import type { Job } from './job.ts';

/** The name of an image in the working folder, as it is spelled on disk. Throws if the image is in another folder. */
function imageInFolder(job: Job, folder: Folder, given: string): string {
  const { dir, name } = job.file(given);
  if (dir.path !== folder.dir.path) {
    throw new InputError(`${given} is not in ${folder.dir.path}, the only folder that is written to. Move it there.`, {
      to: 'work-there',
    });
  }
  return folder.dir.find(name) ?? name;
}

/**
 * Throws if any of these images is a downloaded tile. An image that looks like a tile counts as an export only if its
 * pixels match other tiles, away from its recorded position. Returns a matcher that treats such images as exports.
 */
async function refuseDownloads(matcher: PixelMatcher, images: readonly string[], watch: Watch): Promise<PixelMatcher> {
  const { folder } = matcher;
  const tiles = images.filter((image) => folder.image(image).role === 'tile');
  const liesOnNamedTile = (file: string): boolean => tiles.includes(unsureTileBeneath(folder, file)?.image ?? '');
  const unusualTiles = tiles.filter((image) => oddTiles(folder).some((tile) => tile.image === image));
  const picturesOnTop = tiles.length > 0 ? folder.loose.filter(liesOnNamedTile) : [];
  const { compared, matcher: updated } = await compareWithTiles(
    matcher,
    [...unusualTiles, ...picturesOnTop],
    false,
    watch,
  );
  const download = tiles.find((image) => !compared.some(({ file, isElsewhere }) => file === image && isElsewhere));
  if (download === undefined) return updated;
  throw new InputError(
    `${download} is a tile, and a tile's position is never changed. To place it anew, delete its world file first.`,
  );
}

export const placeCommand: WritingCommand = {
  word: 'place',
  summary: 'find crops and canvases on the tiles by their pixels',
  description:
    'Finds each image on the tiles by its pixels, and writes its world file. It may be a crop, a whole tile or a canvas of many, and may be scaled. With no names, every loose image is looked for.',
  examples: [
    'segments-tui place',
    'segments-tui place yard.jpg -b 92XJ7-92MKF',
    'segments-tui place K1977.jpg -b 92XJ7-92MKF --span 3x2',
  ],
  flags: [FLAG.base, FLAG.span, FLAG.pixelsize, FLAG.origin, ...COMMON_FLAGS, FLAG.crs, FLAG.sidecars, FLAG.keep],
  takesImages: true,
  validate: requireBaseForSpan,
  async plan(job, settings, watch) {
    const { images: names = [], base, span } = job.options;
    const opened = job.open();
    const { folder } = opened;
    const tile = base === undefined ? undefined : job.tile(folder, base);
    const images =
      names.length > 0
        ? unique(names.map((name) => imageInFolder(job, folder, name)))
        : await unplacedImages(opened, settings, watch);
    const matcher = await refuseDownloads(opened, images, watch);
    const given = span && tile ? images.map((image): [string, Span] => [image, { base: tile, grid: span }]) : [];
    return planPlacing(
      matcher,
      images,
      { ...settings, spans: new Map([...given, ...(settings.spans ?? [])]) },
      tile,
      watch,
    );
  },
  // Pictures with different spans need separate commands, which are joined with `&&`.
  repeat(job, { tiles }, settings, flags) {
    const bySpan = groupBy(tiles, ({ name, choices }) => {
      const span = choices.spans?.get(name);
      return span && `${span.base.name} ${gridText(span.grid)}`;
    });
    const lines = [...bySpan.values()].map((group) => {
      const span = group[0]?.choices.spans?.get(group[0].name);
      const names = group.map(({ name }) => asArgument(name));
      const words = [...(span ? ['--span', gridText(span.grid)] : []), ...names, ...flags];
      return commandLine(job.shell, 'place', { ...settings, all: false, ...(span && { base: span.base }) }, words);
    });
    return lines.join(' && ');
  },
};
