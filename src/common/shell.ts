import { escapeControls, printable } from './text.ts';

function quoteForWindows(argument: string): string {
  // A backslash before the closing quote would escape it, unless it is doubled.
  const text = printable(argument).replace(/(?<!\\)\\+$/, '$&$&');
  // PowerShell and cmd expand these characters inside double quotes. Single quotes prevent that, but only in PowerShell.
  return /[$`%"]/.test(argument) ? `'${text.replaceAll("'", "''")}'` : `"${text}"`;
}

/** A character's UTF-8 bytes as octal escapes, for use inside bash's `$'…'`. */
function octalEscapes(charCode: number): string {
  const bytes = [...Buffer.from(String.fromCharCode(charCode))];
  return bytes.map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
}

/** Quotes one command-line argument for the user's shell, if it needs quoting. */
export function quote(argument: string, windows = process.platform === 'win32'): string {
  if (/^[\w./:+-]+$/.test(argument)) return argument;
  if (windows) return quoteForWindows(argument);
  const hasControlCodes = printable(argument) !== argument;
  if (hasControlCodes) return `$'${escapeControls(argument.replace(/[\\']/g, '\\$&'), octalEscapes)}'`;
  return `'${argument.replaceAll("'", "'\\''")}'`;
}

/** Puts `./` before a file name that starts with a hyphen, so that a command does not mistake it for an option. */
export function asArgument(file: string): string {
  return file.startsWith('-') ? `./${file}` : file;
}
