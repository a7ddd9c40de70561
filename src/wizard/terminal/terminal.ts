// A stand-in terminal for Ink. On a real one, Ink 6.8 (the last for Node 20) draws nothing under CI, wipes the scrollback
// when a frame fills the window, ignores a resize, and misreads keys that arrive together. So Ink only lays out whole
// frames, which are painted here on the alternate screen, and its widgets are given their keys one at a time.

import { EventEmitter } from 'node:events';
import type { Size } from '../../geo/affine.ts';

/** Switches to the alternate screen, hides the cursor, turns line wrapping off and clears the screen. */
const ENTER_SCREEN = '\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[2J';
const LEAVE_SCREEN = '\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l';

export interface TerminalOptions {
  /** Replaces the characters that the terminal cannot show. */
  toPrintable?(text: string): string;
  /** Stops the process until the shell resumes it. Undefined on a system that cannot do that. */
  stopProcess?(): void;
}

export function windowSize({ columns, rows }: NodeJS.WriteStream): Size {
  return { width: columns || 80, height: rows || 24 };
}

export class Terminal {
  /** The rows that are on the screen now. Only rows that differ are painted again. */
  private paintedRows: string[] = [];
  private lastFrame = '';
  private isOpen = true;
  private inputForWidget: string | null = null;

  /** The stream that Ink writes its frames to. */
  readonly stdout = Object.defineProperties(Object.assign(new EventEmitter(), { write: this.paint.bind(this) }), {
    columns: { get: () => this.size.width },
    rows: { get: () => this.size.height },
  }) as unknown as NodeJS.WriteStream;

  /** The stream that Ink's widgets read their keys from. */
  readonly stdin = Object.assign(new EventEmitter(), {
    isTTY: true,
    ...Object.fromEntries(['setEncoding', 'setRawMode', 'ref', 'unref'].map((name) => [name, () => undefined])),
    read: (): string | null => {
      const input = this.inputForWidget;
      this.inputForWidget = null;
      return input;
    },
  }) as unknown as NodeJS.ReadStream;

  constructor(
    private readonly input: NodeJS.ReadStream,
    private readonly output: NodeJS.WriteStream,
    private readonly options: TerminalOptions = {},
  ) {
    this.enterScreen();
    output.on('resize', () => {
      this.paintedRows = [];
    });
  }

  get size(): Size {
    return windowSize(this.output);
  }

  private enterScreen(): void {
    this.input.setRawMode(true);
    this.output.write(ENTER_SCREEN);
    this.paintedRows = [];
  }

  private leaveScreen(): void {
    this.output.write(LEAVE_SCREEN);
    this.input.setRawMode(false);
  }

  private paint(frame: string): void {
    if (!this.isOpen) return;
    const frameRows = (this.options.toPrintable?.(frame) ?? frame).split('\n');
    const rows = Array.from({ length: this.size.height }, (_, row) => frameRows[row] ?? '');
    const updates = rows.map((text, row) => (text === this.paintedRows[row] ? '' : `\x1b[${row + 1};1H\x1b[2K${text}`));
    this.output.write(updates.join(''));
    this.paintedRows = rows;
    this.lastFrame = frame;
  }

  /** Gives the open text field or menu one key, as the characters that a terminal would send. */
  sendToWidget(sequence: string): void {
    this.inputForWidget = sequence;
    this.stdin.emit('readable');
    this.inputForWidget = null;
  }

  /** Does what Ctrl+Z does in other programs. In raw mode the terminal does not do it for us. */
  suspend(): void {
    const { stopProcess } = this.options;
    if (!stopProcess) return;
    this.leaveScreen();
    stopProcess();
    this.resume();
  }

  /** Takes the screen back from the shell, and paints the last frame again. */
  resume(): void {
    if (!this.isOpen) return;
    // Node ignores a request for the mode that it believes is set, but the shell may have changed it.
    this.input.setRawMode(false);
    this.enterScreen();
    this.paint(this.lastFrame);
  }

  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.leaveScreen();
    this.input.pause();
  }
}
