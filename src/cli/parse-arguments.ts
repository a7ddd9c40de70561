import { CommanderError, InvalidArgumentError, Option, Command as Program } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import type { Command } from '../commands/command.ts';
import type { Flag } from '../commands/flags.ts';
import { COMMANDS } from '../commands/list.ts';
import { oneTileCommand } from '../commands/one-tile.ts';
import type { Options } from '../commands/options.ts';
import { groupBy, unique } from '../common/collections.ts';
import { attempt, InputError, UsageError } from '../common/errors.ts';
import { listNames, printable } from '../common/text.ts';
import { EXIT } from './exit.ts';
import type { Host } from './host.ts';

/** Every option, once. Commands may give an option different help texts, but they all parse it the same way. */
const ALL_FLAGS = [
  ...groupBy(
    COMMANDS.flatMap(({ flags }) => flags),
    ({ spelling }) => spelling,
  ).values(),
].map(([flag]) => flag as Flag);

function takes({ flags }: Command, flag: Flag): boolean {
  return flags.some(({ spelling }) => spelling === flag.spelling);
}

const EXIT_CODES = `Exit codes:
  0 done, declined or nothing to do    2 wrong usage    130 Ctrl+C
  1 bad input, a refused doubt, a failed write, or check found a fault`;

/** Commander's message on one line, with a very long argument cut short. */
function usageMessage(text: string): string {
  return printable(text.trim().replace('\n(', ' ('))
    .replace(/^e/, 'E')
    .replace(/(argument '.{40}).{40,}(' is invalid)/, '$1…$2');
}

/** The list of commands for `--help`. It is built here because Commander would put it after the options. */
function commandList(): string {
  const lines = COMMANDS.flatMap(({ word, summary }) => (word ? `  ${word.padEnd(8)} ${summary}` : []));
  return ['Other commands:', ...lines].join('\n');
}

/** The end of a command's help: examples, environment variables and exit codes. */
function epilogue({ examples, flags }: Command): string {
  const variables = [...flags.flatMap(({ env }) => env ?? []), 'NO_COLOR'];
  const list = (lines: readonly string[]): string => lines.map((line) => `  ${line}\n`).join('');
  return `\nExamples:\n${list(examples)}\nEnvironment variables (an option overrides them):\n${list(variables)}\n${EXIT_CODES}`;
}

/** Registers an option with Commander. Each alias is a hidden option that sets the same value. */
function addFlag(program: Program, { spelling, help, group, parse, aliases = [] }: Flag, hidden = false): void {
  const option = new Option(spelling, help).helpGroup(group).hideHelp(hidden);
  for (const each of [option, ...aliases.map((alias) => new Option(`--${alias} <value>`).hideHelp())]) {
    if (parse) {
      each.argParser((text) => {
        const value = attempt(() => parse(text));
        if (value instanceof InputError) throw new InvalidArgumentError(value.message.replace(`"${text}"`, 'It'));
        if (each !== option) program.setOptionValueWithSource(option.attributeName(), value, 'cli');
        return value;
      });
    }
    program.addOption(each);
  }
}

/** Builds the Commander program. Options may come before or after the subcommand, so the top level accepts them all. */
function buildProgram({ argv, stdout, stderr }: Host, choose: (command: Command, words: string[]) => void): Program {
  const program = new Program('segments-tui')
    .usage('[command] [options]')
    .showHelpAfterError('Run "segments-tui --help" for the options.')
    .configureOutput({
      writeOut: (text) => stdout.write(text),
      writeErr: (text) => stderr.write(text),
      outputError: (text, write) => write(`${usageMessage(text)}\n`),
    })
    .configureHelp({ visibleCommands: () => [] })
    .allowExcessArguments()
    .exitOverride();
  for (const flag of ALL_FLAGS) addFlag(program, flag, !takes(oneTileCommand, flag));
  program
    .optionsGroup('Help:')
    .version(manifest.version, '--version', 'print the version')
    .helpOption('-h, --help', 'print this help');
  for (const command of COMMANDS) {
    const { word, description, flags } = command;
    const own = word ? program.command(word) : program;
    own.description(word ? description : `${description}\n\n${commandList()}`).action(() => choose(command, own.args));
    if (command.takesImages) own.usage('[options] [IMAGE...]');
    own.on('afterHelp', ({ write }) => write(`${epilogue(command)}\n`));
    if (word && argv.includes(word)) for (const flag of flags) addFlag(own, flag);
  }
  return program;
}

/** An option's value from its environment variable, or undefined if that is not set. */
function valueFromEnvironment({ env, parse = String }: Flag, environment: NodeJS.ProcessEnv): unknown {
  const text = env && environment[env];
  const value = text ? attempt(() => parse(text)) : undefined;
  if (value instanceof InputError) throw new UsageError(`${env}: ${value.message} Correct or unset it.`);
  return value;
}

/** The option values for a command, with defaults from the environment. Throws for an option that it does not take. */
function valuesFor(command: Command, program: Program, env: NodeJS.ProcessEnv): Partial<Options> {
  const nameOf = ({ word }: Command): string => word ?? 'the wizard';
  const values = program.opts();
  for (const flag of ALL_FLAGS) {
    const option = new Option(flag.spelling);
    const key = option.attributeName();
    const isGiven = program.getOptionValueSource(key) === 'cli';
    const isAccepted = takes(command, flag);
    if (isGiven && !isAccepted) {
      const acceptedBy = COMMANDS.filter((each) => takes(each, flag)).map(nameOf);
      throw new UsageError(`${option.long} does not go with ${nameOf(command)}. It is for: ${acceptedBy.join(', ')}.`);
    }
    if (!isGiven && isAccepted) values[key] ??= valueFromEnvironment(flag, env);
  }
  return values;
}

/** A notice if `--tiles` was given with several different folders, since only the last is read. */
function repeatedTilesNotices(folders: readonly string[]): string[] {
  const last = folders.at(-1);
  const ignored = unique(folders).filter((folder) => folder !== last);
  if (ignored.length === 0) return [];
  return [
    `Only the last --tiles counts, so ${last} is read and not ${listNames(ignored)}. To use the tiles of several folders, move them into one.`,
  ];
}

/**
 * Parses the arguments into a command and its options. It returns an exit code instead if there is nothing to run,
 * because the help, the version or a usage error has been printed.
 */
export function parseArguments(host: Host): { command: Command; options: Options } | number {
  const { argv, env, cwd } = host;
  let command: Command = oneTileCommand;
  let words: string[] = [];
  const program = buildProgram(host, (chosenCommand, chosenWords) => {
    command = chosenCommand;
    words = chosenWords;
  });
  const tileFolders: string[] = [];
  program.on('option:tiles', (dir: string) => tileFolders.push(dir));
  try {
    program.parse(argv[0] === 'help' ? [...argv.slice(1), '--help'] : argv, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.usage;
    throw error;
  }
  if (words.length > 0 && !command.takesImages) {
    const known = COMMANDS.flatMap(({ word }) => word ?? []).join(', ');
    const cause = command.word ? `is one word too many for ${command.word}` : `is not a command (${known})`;
    throw new UsageError(`"${words[0]}" ${cause}. For a tile use -b NAME, for a folder -C DIR.`);
  }

  const usualOrigin = env.SEGMENTS_TUI_ORIGIN?.toLowerCase() === 'legacy' ? 'legacy' : 'exact';
  const notices = repeatedTilesNotices(tileFolders);
  const options: Options = {
    ...valuesFor(command, program, env),
    word: command.word,
    images: words,
    cwd,
    usualOrigin,
    notices,
  };
  if (options.right !== undefined && options.left !== undefined)
    throw new UsageError('Give --right or --left, not both.');
  if (options.down !== undefined && options.up !== undefined) throw new UsageError('Give --down or --up, not both.');
  command.validate?.(options);
  return { command, options };
}
