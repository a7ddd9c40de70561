import path from 'node:path';
import { globbySync } from 'globby';
import { unique } from '../common/collections.ts';

/** The folders just below `dir` that hold a file with one of these extensions. */
export function subfoldersWith(dir: string, extensions: readonly string[]): string[] {
  const options = { cwd: dir, caseSensitiveMatch: false, followSymbolicLinks: false, suppressErrors: true };
  return unique(globbySync(`*/*.@(${extensions.join('|')})`, options).map((file) => path.dirname(file)));
}
