import type { Origin } from '../geo/grid.ts';
import type { ImageFormat } from '../plan/formats.ts';
import type { Pattern } from '../plan/pattern.ts';
import type { Command, PixelSize, Resampling } from '../plan/plan.ts';
import type { Crs } from '../sidecar/crs.ts';

export type Format = 'table' | 'json' | 'csv' | 'geojson';

/** The command line, checked and with standing choices filled in. It crosses into the wizard's bundle, so holds no class instance. */
export interface Options {
  readonly command: Command;
  readonly base?: string;
  readonly right?: string;
  readonly left?: string;
  readonly down?: string;
  readonly up?: string;
  readonly counter?: number;
  readonly pixelsize?: PixelSize;
  readonly origin?: Origin;
  /** The origin that a command gets when it does not name one. */
  readonly usualOrigin: Origin;
  readonly all?: boolean;
  readonly pattern?: Pattern;
  readonly dir?: string;
  readonly tiles?: string;
  readonly crs?: Crs;
  readonly sidecars?: boolean;
  readonly yes?: boolean;
  readonly dryRun?: boolean;
  readonly force?: boolean;
  readonly faultsOnly?: boolean;
  readonly keep?: boolean;
  readonly format?: Format;
  readonly quiet?: boolean;
  readonly image?: string;
  readonly layer?: string;
  readonly imageFormat?: ImageFormat;
  readonly quality?: number;
  readonly resample?: Resampling;
}
