import type { CutChoices, PixelSize } from '../choices/choices.ts';
import type { Crs } from '../formats/crs/crs.ts';
import type { CutFormat } from '../formats/file-types.ts';
import type { Size } from '../geo/affine.ts';
import type { Grid } from '../geo/layout.ts';
import type { Origin } from '../geo/window.ts';
import type { Pattern } from '../names/schemes/pattern.ts';
import type { Resampling } from '../raster/jobs.ts';

type Format = 'table' | 'json' | 'csv' | 'geojson';

/**
 * The parsed command line, with defaults from the environment filled in. It is passed to the wizard, which is a
 * separate bundle, so it must hold no class instance.
 */
export interface Options {
  /** The subcommand, such as `batch`. */
  readonly word?: string;
  /** Notices about the command line itself. */
  readonly notices: readonly string[];
  /** The folder that relative paths are resolved from. */
  readonly cwd: string;
  readonly base?: string;
  readonly right?: string;
  readonly left?: string;
  readonly down?: string;
  readonly up?: string;
  readonly counter?: Grid;
  readonly overlap?: number;
  readonly pixelsize?: PixelSize;
  readonly origin?: Origin;
  /** The origin that a command gets when it does not name one. */
  readonly usualOrigin: Origin;
  readonly all?: boolean;
  readonly pattern?: Pattern;
  readonly dir?: string;
  readonly tiles?: string;
  /** A parsed CRS, or the path of a `.prj` file. */
  readonly crs?: Crs | string;
  readonly sidecars?: boolean;
  readonly yes?: boolean;
  readonly dryRun?: boolean;
  readonly force?: boolean;
  readonly faultsOnly?: boolean;
  readonly prune?: boolean;
  readonly keep?: boolean;
  readonly format?: Format;
  readonly quiet?: boolean;
  readonly verify?: boolean;
  /** The image names given as arguments. */
  readonly images?: readonly string[];
  readonly span?: Grid;
  readonly cut?: boolean;
  readonly size?: Size;
  readonly skipBlank?: boolean;
  readonly compression?: CutChoices['compression'];
  readonly image?: string;
  readonly layer?: string;
  readonly name?: string;
  readonly imageFormat?: CutFormat;
  readonly quality?: number;
  readonly resample?: Resampling;
}
