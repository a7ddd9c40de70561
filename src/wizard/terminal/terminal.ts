// A stand-in terminal for Ink. On a real one, Ink 6.8 (the last for Node 20) draws nothing under CI, wipes the scrollback
// when a frame fills the window, ignores a resize, and misreads keys that arrive together. So Ink only lays out whole
// frames, which are painted here on the alternate screen, and its widgets are given their keys one at a time.
import { EventEmitter } from 'node:events';
import type { Size } from '../../geo/affine.ts';

/** Alternate screen, no cursor, no line wrap; and back. */
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[2J';
const LEAVE = '\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l';

export class Terminal {
  private painted: string[] = [];
  private open = true;
  private pending: string | null = null;

  readonly stdout = Object.defineProperties(Object.assign(new EventEmitter(), { write: this.paint.bind(this) }), {
    columns: { get: () => this.size.width },
    rows: { get: () => this.size.height },
  }) as unknown as NodeJS.WriteStream;

  readonly stdin = Object.assign(new EventEmitter(), {
    isTTY: true,
    ...Object.fromEntries(['setEncoding', 'setRawMode', 'ref', 'unref'].map((name) => [name, () => undefined])),
    read: (): string | null => {
      const { pending } = this;
      this.pending = null;
      return pending;
    },
  }) as unknown as NodeJS.ReadStream;

  constructor(
    private readonly input: NodeJS.ReadStream,
    private readonly output: NodeJS.WriteStream,
    private readonly spell: (text: string) => string = String,
  ) {
    input.setRawMode(true);
    output.write(ENTER);
    output.on('resize', () => {
      this.painted = [];
    });
  }

  get size(): Size {
    return { width: this.output.columns || 80, height: this.output.rows || 24 };
  }

  private paint(frame: string): void {
    if (!this.open) return;
    const given = this.spell(frame).split('\n');
    const lines = Array.from({ length: this.size.height }, (_, row) => given[row] ?? '');
    this.output.write(
      lines.map((line, row) => (line === this.painted[row] ? '' : `\x1b[${row + 1};1H\x1b[2K${line}`)).join(''),
    );
    this.painted = lines;
  }

  toWidget(sequence: string): void {
    this.pending = sequence;
    this.stdin.emit('readable');
    this.pending = null;
  }

  close(): void {
    if (!this.open) return;
    this.open = false;
    this.output.write(LEAVE);
    this.input.setRawMode(false);
    this.input.pause();
  }
}
