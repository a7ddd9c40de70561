import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { attempt, InputError, UsageError } from '../common/errors.ts';
import { printable } from '../common/text.ts';
import { EXIT } from '../job/exit.ts';
import type { Options } from '../job/options.ts';
import { type Flag, GROUPS } from './flags.ts';
import { COMMANDS, DESCRIPTION, EPILOGUE } from './help.ts';

/** Commander's message on one line, with a very long argument cut short. */
function usageMessage(text: string): string {
  return printable(text.trim().replace('\n(', ' ('))
    .replace(/^e/, 'E')
    .replace(/(argument '.{40}).{40,}(' is invalid)/, '$1…$2');
}

function program(): Command {
  const cli = new Command('segments-tui')
    .usage('[command] [options]')
    .description(DESCRIPTION)
    .argument('[command]')
    .addHelpText('after', EPILOGUE)
    .showHelpAfterError('Run "segments-tui --help" for the options.')
    .configureOutput({
      outputError: (text, write) => write(`${usageMessage(text)}\n`),
    })
    .exitOverride();
  for (const [group, flags] of Object.entries(GROUPS)) {
    for (const { flags: spelling, help, parse, aliases = [] } of flags) {
      const option = new Option(spelling, help).helpGroup(group);
      const all = [option, ...aliases.map((alias) => new Option(`--${alias} <value>`).hideHelp())];
      for (const each of all) {
        if (parse) {
          each.argParser((text) => {
            const value = attempt(() => parse(text));
            if (value instanceof InputError) throw new InvalidArgumentError(value.message.replace(`"${text}"`, 'It'));
            if (each !== option) cli.setOptionValueWithSource(option.attributeName(), value, 'cli');
            return value;
          });
        }
        cli.addOption(each);
      }
    }
  }
  return cli
    .optionsGroup('Help:')
    .version(manifest.version, '--version', 'print the version')
    .helpOption('-h, --help', 'print this help');
}

function standing({ env, parse = String }: Flag, environment: NodeJS.ProcessEnv): unknown {
  const text = env && environment[env];
  const value = text ? attempt(() => parse(text)) : undefined;
  if (value instanceof InputError) throw new UsageError(`${env}: ${value.message} Correct or unset it.`);
  return value;
}

function refuseClashes(options: Options): void {
  const { command, base, right, left, down, up, format } = options;
  if (right !== undefined && left !== undefined) throw new UsageError('Give --right or --left, not both.');
  if (down !== undefined && up !== undefined) throw new UsageError('Give --down or --up, not both.');
  if (command === 'check' && base === undefined && (right ?? left ?? down ?? up) !== undefined) {
    throw new UsageError('A neighbour needs a base: add -b NAME.');
  }
  if (command === 'undo' && format === 'geojson')
    throw new UsageError('undo has no footprints to print. Use table, json or csv.');
}

/** Gives an exit code instead where there is nothing to run: help, the version, or a usage error already printed. */
export function parseOptions(argv: readonly string[], environment: NodeJS.ProcessEnv): Options | number {
  const cli = program();
  try {
    cli.parse(argv[0] === 'help' ? ['--help'] : argv, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.usage;
    throw error;
  }
  const [word] = cli.args;
  const command = word === undefined ? 'write' : COMMANDS.find((name) => name === word);
  if (!command)
    throw new UsageError(
      `"${word}" is not a command (${COMMANDS.join(', ')}). For a tile use -b NAME, for a folder -C DIR.`,
    );

  const values = cli.opts();
  for (const flag of Object.values(GROUPS).flat()) {
    const option = new Option(flag.flags);
    const key = option.attributeName();
    const given = cli.getOptionValueSource(key) === 'cli';
    if (given && !flag.for.includes(command)) {
      const homes = flag.for.map((name) => (name === 'write' ? 'the wizard' : name)).join(', ');
      throw new UsageError(`${option.long} does not go with ${word ?? 'the wizard'}. It is for: ${homes}.`);
    }
    if (!given && flag.for.includes(command)) values[key] ??= standing(flag, environment);
  }
  const usualOrigin = environment.SEGMENTS_TUI_ORIGIN?.toLowerCase() === 'legacy' ? 'legacy' : 'exact';
  const options: Options = { ...values, command, usualOrigin };
  refuseClashes(options);
  return options;
}
