import { InvalidArgumentError, Option, type Command } from 'commander';

/** Before each command and after it. An abbreviation means what it does to dctool, though we have more options. */
const DCTOOL_OPTIONS: Record<string, string[]> = {
  divestream: ['device', 'family', 'model', 'logfile', 'quiet', 'verbose'],
  download: ['transport', 'output', 'fingerprint', 'cache', 'format', 'units', 'limit'],
  dump: ['transport', 'output', 'fingerprint'],
  fwupdate: ['transport', 'firmware'],
  parse: ['output', 'devtime', 'systime', 'units'],
  read: ['transport', 'address', 'count', 'output'],
  scan: ['transport'],
  timesync: ['transport'],
  write: ['transport', 'address', 'count', 'input'],
};

const HELP = new Option('-h, --help');

/** The option that `flag` is, or is the beginning of. The command's own come before the global ones. */
function optionFor(flag: string, command: Command): Option | undefined {
  const options = [...command.options, HELP, ...(command.parent?.options ?? [])];
  const exact = options.find(({ short, long }) => flag === short || flag === long);
  if (exact || !/^--./.test(flag)) return exact;
  const begun = options.filter(({ long }) => long?.startsWith(flag));
  const ofDctool = begun.filter((option) => option === HELP || DCTOOL_OPTIONS[command.name()]?.includes(option.name()));
  const [first, second] = ofDctool.length === 1 ? ofDctool : begun;
  if (second)
    command.error(`error: option '${flag}' is ambiguous: it may be ${begun.map(({ long }) => long).join(' or ')}`);
  return first;
}

/** A value that the command's own option refuses may have been meant for the global one with the same letter. */
function hintAtGlobal(option: Option, command: Command): void {
  const global = command.parent?.options.find(({ short }) => short === option.short);
  const parse = option.parseArg?.bind(option);
  if (!global || global === option || !parse) return;
  option.argParser((text, earlier) => {
    try {
      return parse(text, earlier);
    } catch (error) {
      const hint = `After "${command.name()}", ${option.short} is ${option.long}. For the global flag write ${global.long}, or put it before the command.`;
      throw error instanceof InvalidArgumentError && !error.message.includes(hint)
        ? new InvalidArgumentError(`${error.message}\n${hint}`)
        : error;
    }
  });
}

/** Takes the first argument off `rest`, with its value if it is an option that has one, and spells it in full. */
function takeArgument(rest: string[], command: Command): { words: string[]; option?: Option } {
  const argument = rest.shift()!;
  const [, long, value, short, tail] = /^(?:(--[^=]+)(?:=(.*))?|(-[^-])(.+)?)$/s.exec(argument) ?? [];
  const flag = long ?? short;
  const option = flag === undefined ? undefined : optionFor(flag, command);
  if (!option) return { words: [argument] };
  if (short) hintAtGlobal(option, command);
  const name = short ?? option.long!;
  if (!option.required) {
    if (value !== undefined) command.error(`error: option '${name}' takes no value`);
    // Several letters may share a dash, as in -qv.
    if (tail !== undefined) rest.unshift(`-${tail}`);
    return { words: [name], option };
  }
  const given = value ?? tail ?? rest.shift() ?? command.error(`error: option '${option.flags}' argument missing`);
  return { words: [name, given], option };
}

/** The arguments as Commander needs them: long options in full, and the global ones before the command. */
export function arranged(args: readonly string[], program: Command): string[] {
  const rest = [...args];
  const [globals, others]: [string[], string[]] = [[], []];
  let command: Command | undefined = program;
  while (command && rest.length > 0 && rest[0] !== '--') {
    const { words, option } = takeArgument(rest, command);
    (option && (command === program || program.options.includes(option)) ? globals : others).push(...words);
    if (!option && command === program) command = program.commands.find((known) => known.name() === words[0]);
  }
  return [...globals, ...others, ...rest];
}
