// ASCII replacements for the symbols that we print, for terminals that do not support UTF-8.

/** Each replacement is one character, so that columns stay aligned. A half block becomes a space of its background colour. */
const ASCII_REPLACEMENTS: Record<string, string> = {
  '←': '<',
  '↑': '^',
  '↓': 'v',
  '→': '>',
  '×': 'x',
  '…': '~',
  '’': "'",
  '°': 'd',
  '▀': ' ',
};
const SYMBOLS = new RegExp(`[${Object.keys(ASCII_REPLACEMENTS).join('')}]`, 'g');

/**
 * Returns a function that prepares text for the terminal: it replaces symbols with ASCII unless the locale is UTF-8.
 * A Windows console can show any character, whatever its locale.
 */
export function forTerminal({ LC_ALL, LC_CTYPE, LANG }: NodeJS.ProcessEnv): (text: string) => string {
  const supportsUtf8 = process.platform === 'win32' || /utf-?8/i.test(LC_ALL || LC_CTYPE || LANG || '');
  if (supportsUtf8) return (text) => text;
  return (text) => text.replace(SYMBOLS, (symbol) => ASCII_REPLACEMENTS[symbol] ?? symbol);
}
