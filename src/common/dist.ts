import { createRequire } from 'node:module';
import path from 'node:path';

declare const DIST_DIR: string;

/** A file that the build puts beside the command. */
export function distFile(name: string): string {
  return path.join(DIST_DIR, name);
}

/** One of the bundles that the build makes apart, so that a run that has no use for it never reads it. */
export function onDemand<Exports>(name: string): Exports {
  const file = distFile(`${name}.cjs`);
  return createRequire(file)(file);
}
