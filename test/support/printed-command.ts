// Splits a command that the product printed into its arguments, for systems that have no bash to do it.

/** An argument in double quotes (cmd and PowerShell), in single quotes (PowerShell), or bare. */
const WINDOWS_ARGUMENT = /"([^"]*)"|'((?:[^']|'')*)'|(\S+)/g;

/** The arguments that a program receives when `command` is typed on Windows. */
export function windowsArguments(command) {
  return [...command.matchAll(WINDOWS_ARGUMENT)].map(([, doubleQuoted, singleQuoted, bare]) => {
    // Backslashes are doubled before a closing double quote, and nowhere else.
    if (doubleQuoted !== undefined) return doubleQuoted.replace(/(\\+)\1$/, '$1');
    return singleQuoted?.replaceAll("''", "'") ?? bare;
  });
}
