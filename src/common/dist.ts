import { createRequire } from 'node:module';
import path from 'node:path';

declare const DIST_DIR: string;

/** The path of a file that the build puts in `dist/`, beside the executable. */
export function distFile(name: string): string {
  return path.join(DIST_DIR, name);
}

/** Loads a separate bundle from `dist/`. Large, rarely used code is bundled separately so that other runs start faster. */
export function onDemand<Exports>(name: string): Exports {
  const file = distFile(`${name}.cjs`);
  return createRequire(file)(file);
}
