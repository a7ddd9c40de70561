import { escapeControls, printable } from './text.ts';

function quoteForWindows(word: string): string {
  // A backslash before the closing quote would escape it, unless it is doubled.
  const text = printable(word).replace(/(?<!\\)\\+$/, '$&$&');
  // Only PowerShell takes single quotes, but nothing else keeps it or cmd from expanding these.
  return /[$`%"]/.test(word) ? `'${text.replaceAll("'", "''")}'` : `"${text}"`;
}

/** One word of a command line, as the user's shell must be given it. */
export function quote(word: string, windows = process.platform === 'win32'): string {
  if (/^[\w./:+-]+$/.test(word)) return word;
  if (windows) return quoteForWindows(word);
  if (printable(word) === word) return `'${word.replaceAll("'", "'\\''")}'`;
  const bytes = (code: number): string =>
    [...Buffer.from(String.fromCharCode(code))].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
  return `$'${escapeControls(word.replace(/[\\']/g, '\\$&'), bytes)}'`;
}

/** A file's name as an argument. One that starts with a hyphen would be taken for an option. */
export function asArgument(file: string): string {
  return file.startsWith('-') ? `./${file}` : file;
}
