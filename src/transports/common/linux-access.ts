// Why Linux keeps a user from a device, and the commands that let them in.
import { accessSync, constants, readdirSync, readFileSync, statSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import type { UsbId } from '../../streams/wire/link.js';
import { usbIdText } from '../usb/usb-id.js';

/** A minimal system may lack any of the files that are read here. */
function orElse<T>(fallback: T, read: () => T): T {
  try {
    return read();
  } catch {
    return fallback;
  }
}

export const isRestricted = (): boolean => process.platform === 'linux' && process.getuid?.() !== 0;

export function isDenied(path: string): boolean {
  try {
    accessSync(path, constants.R_OK | constants.W_OK);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EACCES';
  }
}

interface Group {
  name: string;
  id: number;
  members: string[];
}

const groups = (): Group[] =>
  orElse('', () => readFileSync('/etc/group', 'utf8'))
    .split('\n')
    .map((line) => line.split(':'))
    .map(([name = '', , id, members = '']) => ({ name, id: Number(id), members: members.split(',') }));

/** Debian and Fedora have the first. Arch has only the second. */
const SERIAL_GROUPS = ['dialout', 'uucp'];

/** What it takes to open a serial port, or with no `path` any that may be plugged in. Nothing, if the user has that. */
export function groupRemedy(path?: string): string | undefined {
  const known = groups();
  const group =
    path === undefined
      ? SERIAL_GROUPS.map((name) => known.find((it) => it.name === name)).find(Boolean)
      : known.find(({ id }) => id !== 0 && id === orElse(0, () => statSync(path).gid));
  if (!group || process.getgroups?.().includes(group.id))
    return path && `No group may use it. Until it is unplugged, this will do: sudo setfacl -m "u:$USER:rw" ${path}`;
  if (group.members.includes(orElse('?', () => userInfo().username)))
    return `You have joined the group "${group.name}" since you logged in. Log out and in again.`;
  return `Run: sudo usermod -aG ${group.name} "$USER", and log in again.`;
}

const RULE_FOLDERS = ['/etc/udev/rules.d', '/run/udev/rules.d', '/usr/lib/udev/rules.d', '/lib/udev/rules.d'];

const installedRules = (): string[] =>
  RULE_FOLDERS.flatMap((folder) =>
    orElse([], () => readdirSync(folder)).flatMap((name) =>
      orElse('', () => readFileSync(join(folder, name), 'utf8')).split('\n'),
    ),
  );

/** The ids that no udev rule names, ours or another program's. */
export function lackingRules(ids: UsbId[]): UsbId[] {
  const rules = installedRules().filter((line) => !line.trimStart().startsWith('#'));
  return ids.filter((id) => {
    const [vendor, product] = usbIdText(id).split(':');
    const fits = (rule: string): boolean =>
      rule.includes(`idVendor}=="${vendor}"`) && (!rule.includes('idProduct') || rule.includes(`"${product}"`));
    return !rules.some(fits);
  });
}

export function udevRemedy(subsystem: 'hidraw' | 'usb', ids: UsbId[]): string {
  const rules = [...new Set(ids.map(usbIdText))].map((id) => {
    const [vendor, product] = id.split(':');
    return `SUBSYSTEM=="${subsystem}", ATTRS{idVendor}=="${vendor}", ATTRS{idProduct}=="${product}", TAG+="uaccess"`;
  });
  return [
    'Add this to /etc/udev/rules.d/70-divestream.rules, run "sudo udevadm control --reload", and plug the device in again:',
    ...rules,
  ].join('\n');
}
