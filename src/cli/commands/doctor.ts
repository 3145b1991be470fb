import type { Command } from 'commander';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir, release } from 'node:os';
import { join } from 'node:path';
import { VERSION } from '../../index.js';
import { checkLinks, type LinkCheck } from '../../node.js';
import { KIND_TITLES } from '../choosing.js';
import { globalsOf } from '../globals.js';
import { harmless } from '../terminal.js';
import { writeOut } from '../writing.js';

const PACKAGES = ['serialport', 'koffi', 'node-hid', 'usb', '@stoprocent/noble', 'dbus-next', '@abandonware/noble'];

/** Looked for by hand, since a package may hide its manifest from `require`. */
function versionOf(name: string): string {
  const folders = createRequire(import.meta.url).resolve.paths(name) ?? [];
  const manifest = folders.map((folder) => join(folder, name, 'package.json')).find(existsSync);
  return manifest ? (JSON.parse(readFileSync(manifest, 'utf8')) as { version: string }).version : 'not installed';
}

/** The report is for pasting in public, and the home folder would name the user. */
function print(lines: string[]): void {
  const home = homedir();
  const text = lines.map((line) => `${harmless(home.length > 1 ? line.replaceAll(home, '~') : line)}\n`);
  writeOut(text.join(''));
}

const linesFor = ({ kind, works, findings, remedies }: LinkCheck): string[] => [
  '',
  `${KIND_TITLES[kind]} (${kind}): ${works ? 'can work' : 'CANNOT WORK'}`,
  ...findings.map((finding) => `  ${finding}`),
  ...remedies.flatMap((remedy) => remedy.split('\n').map((line, index) => `  ${index === 0 ? '->' : '  '} ${line}`)),
];

async function run(_: unknown, command: Command): Promise<void> {
  const user = process.getuid?.() === 0 ? ', as root' : '';
  print([
    `divestream ${VERSION}, Node ${process.versions.node}, ${process.platform} ${release()} ${process.arch}${user}`,
    ...PACKAGES.map((name) => `  ${name} ${versionOf(name)}`),
  ]);
  await checkLinks({ radio: globalsOf(command).radio }).forEach((check) => print(linesFor(check)));
}

export const addTo = (program: Command): Command =>
  program.command('doctor').description('say which kinds of link can work here, and what the others need').action(run);
