// Lists the built package's public interface, a fact on each line. Run by itself, it adds what is new to the report.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Project, ts } from 'ts-morph';

export const REPORT = 'fixtures/interface.txt';

function entryPoints(root) {
  const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const families = readdirSync(join(root, 'dist/families')).flatMap((file) => /^(\w+)\.js$/.exec(file)?.[1] ?? []);
  return Object.entries(exports)
    .filter(([, { types }]) => types)
    .flatMap(([path, { types }]) =>
      (path.includes('*') ? families : ['']).map((family) => ({
        name: path.replace('.', 'divestream').replace('*', family),
        file: join(root, types.replace('*', family)),
      })),
    );
}

const isOurs = ({ declarations = [] }) =>
  declarations.some((node) => !/node_modules|\/lib\./.test(node.getSourceFile().fileName));

/** The values of a union, the numbers of arguments that a function takes, and the members down to `depth`. */
function* factsOf(checker, name, type, depth) {
  yield name;
  for (const part of type.isUnion() ? type.types : [type]) {
    if (part.isStringLiteral() && !name.endsWith('VERSION')) yield `${name} = '${part.value}'`;
    for (const { parameters, minArgumentCount } of [...part.getCallSignatures(), ...part.getConstructSignatures()]) {
      for (let count = minArgumentCount; count <= parameters.length; count++) yield `${name}(${count} arguments)`;
    }
    for (const member of depth > 0 ? checker.getPropertiesOfType(part).filter(isOurs) : []) {
      const mark = member.flags & ts.SymbolFlags.Optional ? '?' : '';
      if (!/#private|^__@/.test(member.name))
        yield* factsOf(checker, `${name}.${member.name}${mark}`, checker.getTypeOfSymbol(member), depth - 1);
    }
  }
}

function* libraryOf(root) {
  const entries = entryPoints(root);
  const options = { strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, types: [] };
  const project = new Project({ compilerOptions: options });
  const sources = entries.map(({ file }) => project.addSourceFileAtPath(file));
  project.resolveSourceFileDependencies();
  const checker = project.getTypeChecker().compilerObject;
  for (const [index, { name: entry }] of entries.entries()) {
    for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(sources[index].compilerNode))) {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const name = `${entry}: ${exported.name}`;
      if (symbol.flags & ts.SymbolFlags.Value) yield* factsOf(checker, name, checker.getTypeOfSymbol(symbol), 1);
      if (symbol.flags & ts.SymbolFlags.Type) yield* factsOf(checker, name, checker.getDeclaredTypeOfSymbol(symbol), 1);
    }
  }
}

function* commandOf(root) {
  const help = (...words) =>
    execFileSync(process.execPath, [join(root, 'dist/cli.cjs'), ...words, '--help'], { encoding: 'utf8' });
  const commands = help()
    .split('Commands:')[1]
    .split('\n\n')[0]
    .match(/(?<=^ {2})[a-z]+/gm)
    .filter((name) => name !== 'help');
  for (const words of [[], ...commands.map((name) => [name])]) {
    const name = ['command: divestream', ...words].join(' ');
    yield name;
    for (const flag of help(...words).match(/(?<=^ {2}(-\w, )?)--?[\w-]+/gm)) yield `${name} ${flag}`;
  }
}

export const interfaceOf = (root) => new Set([...libraryOf(root), ...commandOf(root)]);
export const reported = () => new Set(readFileSync(REPORT, 'utf8').split(/\r?\n/).filter(Boolean));

// Nothing is ever taken out of the report: that would break a promise.
if (process.argv[1] === fileURLToPath(import.meta.url))
  writeFileSync(
    REPORT,
    `${[...new Set([...reported(), ...interfaceOf(process.argv[2] ?? '.')])].sort((a, b) => (a < b ? -1 : 1)).join('\n')}\n`,
  );
