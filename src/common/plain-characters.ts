// For a terminal that does not take UTF-8.

/** One for one, so that columns stay in line. A half block leaves its background colour. */
const PLAIN: Record<string, string> = {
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
const FANCY = new RegExp(`[${Object.keys(PLAIN).join('')}]`, 'g');

/** What to pass text through on its way to the terminal. A Windows console takes any character, whatever its locale. */
export function forTerminal({ LC_ALL, LC_CTYPE, LANG }: NodeJS.ProcessEnv): (text: string) => string {
  const takesUtf8 = process.platform === 'win32' || /utf-?8/i.test(LC_ALL || LC_CTYPE || LANG || '');
  return takesUtf8 ? String : (text) => text.replace(FANCY, (character) => PLAIN[character] ?? character);
}
