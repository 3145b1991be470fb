/** The packages that reach the computer's own Bluetooth LE, by their npm scopes. */
export const RADIOS = ['stoprocent', 'abandonware'] as const;
export type RadioName = (typeof RADIOS)[number];

/** One way to the adapter: a package's noble, on one of its bindings. */
export interface NobleStack {
  radio: RadioName;
  title: string;
  /** The module of the bindings, within the package. */
  bindings: string;
  options?: { extended: boolean };
  /** What it takes to install the package. */
  needs: string;
  /** Whether a scan also reports devices that the system merely remembers. They have a signal strength of 0. */
  remembers?: boolean;
}

export const packageOf = ({ radio }: NobleStack): string => `@${radio}/noble`;

const BLUEZ: NobleStack = {
  radio: 'stoprocent',
  title: '@stoprocent/noble over BlueZ',
  bindings: 'lib/dbus/bindings',
  // Its binary for Linux is empty and does not load, so its install script compiles another.
  needs: 'With no C++ compiler, add --ignore-scripts: it needs none on Linux, but its install script looks for one.',
  remembers: true,
};

const prebuilt = (system: string): NobleStack => ({
  radio: 'stoprocent',
  title: '@stoprocent/noble',
  bindings: `lib/${system}/bindings`,
  needs: 'It comes compiled for macOS, and for Windows 10 version 1703 or later on Intel and AMD processors.',
});

const compiled = (tools: string): NobleStack => ({
  radio: 'abandonware',
  title: '@abandonware/noble',
  bindings: 'lib/resolve-bindings',
  needs: `It is compiled as it installs, with ${tools}, and again for a new Node version.`,
});

const RAW_SOCKET = compiled('a C++ compiler, make and Python');

/** A Bluetooth 5 adapter that the kernel drives with the extended commands refuses the older ones. noble cannot tell. */
const EXTENDED: NobleStack = {
  ...RAW_SOCKET,
  title: '@abandonware/noble with the commands of Bluetooth 5',
  options: { extended: true },
};

const STACKS: Partial<Record<NodeJS.Platform, NobleStack[]>> = {
  linux: [BLUEZ, RAW_SOCKET, EXTENDED],
  darwin: [prebuilt('mac'), compiled('Xcode')],
  win32: [prebuilt('win'), compiled("Visual Studio's C++ tools, the Windows SDK 10.0.18362.0 and Python")],
};

/** In the order in which they are tried. */
export const stacksFor = (radio?: RadioName): NobleStack[] =>
  (STACKS[process.platform] ?? STACKS.linux!).filter((stack) => stack.radio === (radio ?? stack.radio));
