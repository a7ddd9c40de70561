import { groupBy, unique } from '../common/collections.ts';
import { count } from '../common/text.ts';
import type { FileKind } from '../disk/planned-file.ts';

/** What each kind of file is called, in the order in which they are listed. */
const NOUNS: Record<FileKind, string> = {
  image: 'image',
  world: 'world file',
  aux: 'sidecar',
  metadata: 'sidecar',
  prj: 'sidecar',
  mask: 'sidecar',
  vrt: 'VRT',
  overviews: 'overview file',
  layers: 'layer file',
};

/** `a`, `a and b`, or `a, b and c`. */
export function joinWithAnd(items: readonly string[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

/** Counts files by kind, as in `16 world files and 32 sidecars`. */
export function countFiles(files: readonly { kind: FileKind }[]): string {
  const byNoun = groupBy(files, ({ kind }) => NOUNS[kind]);
  const nouns = unique(Object.values(NOUNS)).filter((noun) => byNoun.has(noun));
  return joinWithAnd(nouns.map((noun) => count(byNoun.get(noun)?.length ?? 0, noun)));
}
