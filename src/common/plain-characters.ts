// ASCII stand-ins for the symbols that we print, for a terminal that does not take UTF-8.

/** Each symbol is replaced by exactly one character, so that columns stay in line. */
const ASCII_FOR: Record<string, string> = {
  '←': '<',
  '↑': '^',
  '↓': 'v',
  '→': '>',
  '×': 'x',
  '÷': '/',
  '…': '~',
  '’': "'",
  '°': 'd',
  '✓': '+',
  '✗': 'x',
  '◆': '?',
  '•': '-',
  '·': '.',
  // The picture screen's half block leaves its background colour.
  '▀': ' ',
};
const SYMBOLS = new RegExp(`[${Object.keys(ASCII_FOR).join('')}]`, 'g');

/** Returns the function that text must pass through on its way to the terminal. */
export function forTerminal({ LC_ALL, LC_CTYPE, LANG }: NodeJS.ProcessEnv): (text: string) => string {
  // A Windows console takes any character, whatever its locale.
  const takesUtf8 = process.platform === 'win32' || /utf-?8/i.test(LC_ALL || LC_CTYPE || LANG || '');
  return takesUtf8 ? String : (text) => text.replace(SYMBOLS, (symbol) => ASCII_FOR[symbol] ?? symbol);
}
