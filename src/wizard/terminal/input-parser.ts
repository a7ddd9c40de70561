// Ink and readline both misread keys that arrive in one chunk, as pasted, typed-ahead and ssh keys do.
import type { Readable } from 'node:stream';

export interface Key {
  /** `up`, `enter`, `escape`, `ctrl+c`, … or `text`. */
  readonly name: string;
  /** The character, for `text`. */
  readonly text?: string;
}

const ESC = '\x1b';
/** How long a lone Esc waits to see whether it is the start of an arrow key. */
const ESCAPE_MS = 40;
const TOKEN = new RegExp(`${ESC}\\[\\[[A-E]|${ESC}\\[[0-?]*[ -/]*[@-~]|${ESC}O[A-Za-z]|\r\n|[^]`, 'gu');
const UNFINISHED = new RegExp(`${ESC}(?:O|\\[[0-?]*)?$`);

/** The first spelling of each is the one that Ink's widgets are given. */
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
};
const NAMES = new Map(Object.entries(SPELLINGS).flatMap(([name, all]) => all.map((each) => [each, name] as const)));

/** Sequences that mean nothing here are dropped. */
export function splitKeys(input: string): Key[] {
  return (input.match(TOKEN) ?? []).flatMap((token): Key[] => {
    const name = NAMES.get(token);
    if (name) return [{ name }];
    return /^\P{C}$/u.test(token) ? [{ name: 'text', text: token }] : [];
  });
}

export function readKeys(input: Readable, onKey: (key: Key) => void): void {
  let held = '';
  let timer: NodeJS.Timeout | undefined;
  input.setEncoding('utf8').on('data', (chunk: string) => {
    clearTimeout(timer);
    const text = held + chunk;
    held = UNFINISHED.exec(text)?.[0] ?? '';
    splitKeys(text.slice(0, text.length - held.length)).forEach(onKey);
    if (!held) return;
    timer = setTimeout(() => {
      splitKeys(held).forEach(onKey);
      held = '';
    }, ESCAPE_MS);
  });
}

export function sequenceOf({ name, text }: Key): string {
  return text ?? SPELLINGS[name]?.[0] ?? '';
}
