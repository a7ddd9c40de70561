import { emitKeypressEvents, type Interface, type Key as Keypress } from 'node:readline';

export interface Key {
  /** `up`, `enter`, `escape`, `ctrl+c`, … or `text`. */
  readonly name: string;
  /** The character, for `text`. */
  readonly text?: string;
}

const ESC = '\x1b';
/** How long a lone Esc waits to see whether it is the start of an arrow key. */
const ESCAPE_MS = 40;
const NAMED = ['up', 'down', 'left', 'right', 'pageup', 'pagedown', 'home', 'end', 'tab', 'backspace', 'enter'];

/** Esc and a key typed straight after it arrive as one "meta" key, and are parted again here. */
function keysOf({ sequence = '', name = '', ctrl, shift }: Keypress): Key[] {
  const rest = sequence.replaceAll(ESC, '');
  const isSequence = rest.length > 1 && rest !== sequence && /^[[O]/.test(rest);
  const keys: Key[] = Array(sequence.length - rest.length - (isSequence ? 1 : 0)).fill({ name: 'escape' });
  if (name === 'return') keys.push({ name: 'enter' });
  else if (NAMED.includes(name)) keys.push({ name: name === 'tab' && shift ? 'shift+tab' : name });
  else if (ctrl && !isSequence) keys.push({ name: `ctrl+${name}` });
  else if (/^\P{C}$/u.test(rest)) keys.push({ name: 'text', text: rest });
  return keys;
}

/** Hands over one key at a time however many arrive at once, and drops sequences that mean nothing here. */
export function readKeys(input: NodeJS.ReadableStream, onKey: (key: Key) => void): void {
  let previous: string | undefined;
  emitKeypressEvents(input, { escapeCodeTimeout: ESCAPE_MS } as unknown as Interface);
  input.on('keypress', (_: string, press: Keypress) => {
    const pastedLineEnd = previous === '\r' && press.sequence === '\n';
    previous = press.sequence;
    if (!pastedLineEnd) keysOf(press).forEach(onKey);
  });
}

const SEQUENCES: Record<string, string> = {
  up: `${ESC}[A`,
  down: `${ESC}[B`,
  right: `${ESC}[C`,
  left: `${ESC}[D`,
  enter: '\r',
  backspace: '\x7f',
};

/** A key as Ink's widgets expect it. */
export function sequenceOf({ name, text }: Key): string {
  return text ?? SEQUENCES[name] ?? '';
}
