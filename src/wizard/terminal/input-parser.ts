// Splits the terminal's input into keys. Ink and readline both misread several keys that arrive in one chunk, which
// happens when they are pasted, typed ahead or sent over ssh.

import type { Readable } from 'node:stream';
import { isDefined } from '../../common/collections.ts';

export interface Key {
  /** `up`, `enter`, `escape`, `ctrl+c`, … or `text`. */
  readonly name: string;
  /** The character, for `text`. */
  readonly text?: string;
}

const ESC = '\x1b';
/** How long a lone Esc waits to see whether it is the start of an arrow key. */
export const ESCAPE_MS = 40;
/** Matches one escape sequence, or else one character. */
const TOKEN = new RegExp(`${ESC}\\[\\[[A-E]|${ESC}\\[[0-?]*[ -/]*[@-~]|${ESC}O[A-Za-z]|\r\n|[^]`, 'gu');
/** Matches the start of an escape sequence at the end of a chunk. */
const UNFINISHED = new RegExp(`${ESC}(?:O|\\[[0-?]*)?$`);

/** What terminals send for each key. Ink's widgets are given the first spelling. */
const SPELLINGS: Record<string, readonly string[]> = {
  up: [`${ESC}[A`, `${ESC}OA`],
  down: [`${ESC}[B`, `${ESC}OB`],
  right: [`${ESC}[C`, `${ESC}OC`],
  left: [`${ESC}[D`, `${ESC}OD`],
  home: [`${ESC}[H`, `${ESC}OH`, `${ESC}[1~`, `${ESC}[7~`],
  end: [`${ESC}[F`, `${ESC}OF`, `${ESC}[4~`, `${ESC}[8~`],
  pageup: [`${ESC}[5~`],
  pagedown: [`${ESC}[6~`],
  enter: ['\r', '\n', '\r\n', `${ESC}OM`],
  backspace: ['\x7f', '\b'],
  tab: ['\t'],
  'shift+tab': [`${ESC}[Z`],
  escape: [ESC],
  'ctrl+c': ['\x03'],
  'ctrl+u': ['\x15'],
  'ctrl+w': ['\x17'],
  'ctrl+z': ['\x1a'],
};
const NAMES = new Map(Object.entries(SPELLINGS).flatMap(([name, all]) => all.map((each) => [each, name] as const)));

function keyFor(token: string): Key | undefined {
  const name = NAMES.get(token);
  if (name) return { name };
  const isPrintable = /^\P{C}$/u.test(token);
  return isPrintable ? { name: 'text', text: token } : undefined;
}

/** The keys in some input. Escape sequences that the wizard has no use for are dropped. */
export function splitKeys(input: string): Key[] {
  return (input.match(TOKEN) ?? []).map(keyFor).filter(isDefined);
}

/** Calls `onKey` for each key. An unfinished escape sequence waits a moment for the rest of it. */
export function readKeys(input: Readable, onKey: (key: Key) => void): void {
  let unfinished = '';
  let timer: NodeJS.Timeout | undefined;
  input.setEncoding('utf8').on('data', (chunk: string) => {
    clearTimeout(timer);
    const text = unfinished + chunk;
    unfinished = UNFINISHED.exec(text)?.[0] ?? '';
    splitKeys(text.slice(0, text.length - unfinished.length)).forEach(onKey);
    if (!unfinished) return;
    timer = setTimeout(() => {
      splitKeys(unfinished).forEach(onKey);
      unfinished = '';
    }, ESCAPE_MS);
  });
}

/** The characters that a terminal would send for a key. */
export function sequenceOf({ name, text }: Key): string {
  return text ?? SPELLINGS[name]?.[0] ?? '';
}
