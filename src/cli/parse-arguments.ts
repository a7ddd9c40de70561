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

/** A command may have its own words of help for an option, but all read it alike. */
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

/** Commander would put this after the options. */
function commandList(): string {
  const lines = COMMANDS.flatMap(({ word, summary }) => (word ? `  ${word.padEnd(8)} ${summary}` : []));
  return ['Other commands:', ...lines].join('\n');
}

function epilogue({ examples, flags }: Command): string {
  const variables = [...flags.flatMap(({ env }) => env ?? []), 'NO_COLOR'];
  const list = (lines: readonly string[]): string => lines.map((line) => `  ${line}\n`).join('');
  return `\nExamples:\n${list(examples)}\nEnvironment variables (an option overrides them):\n${list(variables)}\n${EXIT_CODES}`;
}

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

/** Options may come before the command's word as well as after it, so the top level reads them all. */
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

function standing({ env, parse = String }: Flag, environment: NodeJS.ProcessEnv): unknown {
  const text = env && environment[env];
  const value = text ? attempt(() => parse(text)) : undefined;
  if (value instanceof InputError) throw new UsageError(`${env}: ${value.message} Correct or unset it.`);
  return value;
}

function valuesFor(command: Command, program: Program, env: NodeJS.ProcessEnv): Partial<Options> {
  const called = ({ word }: Command): string => word ?? 'the wizard';
  const values = program.opts();
  for (const flag of ALL_FLAGS) {
    const option = new Option(flag.spelling);
    const key = option.attributeName();
    const given = program.getOptionValueSource(key) === 'cli';
    const belongs = takes(command, flag);
    if (given && !belongs) {
      const homes = COMMANDS.filter((each) => takes(each, flag)).map(called);
      throw new UsageError(`${option.long} does not go with ${called(command)}. It is for: ${homes.join(', ')}.`);
    }
    if (!given && belongs) values[key] ??= standing(flag, env);
  }
  return values;
}

function repeatedTilesNotices(folders: readonly string[]): string[] {
  const last = folders.at(-1);
  const ignored = unique(folders).filter((folder) => folder !== last);
  if (ignored.length === 0) return [];
  return [
    `Only the last --tiles counts, so ${last} is read and not ${listNames(ignored)}. To use the tiles of several folders, move them into one.`,
  ];
}

/** Gives an exit code instead where there is nothing to run: help, the version, or a usage error already printed. */
export function parseArguments(host: Host): { command: Command; options: Options } | number {
  const { argv, env, cwd } = host;
  let [command, words]: [Command, string[]] = [oneTileCommand, []];
  const program = buildProgram(host, (...chosen) => {
    [command, words] = chosen;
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
