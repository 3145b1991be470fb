// A raw socket to a Bluetooth controller, under noble's real HCI and GAP code. Packets are as the Core specification has them.
import { EventEmitter } from 'node:events';

export interface Controller {
  /** The scan commands that it takes. One that the kernel drives with the extended ones disallows the others. */
  takes: 'legacy' | 'extended' | 'none';
  /** The name of the one device in range. */
  hears?: string;
}

const SCAN_COMMANDS = { legacy: [0x200b, 0x200c], extended: [0x2041, 0x2042], none: [] as number[] };
const COMMAND_DISALLOWED = 0x0c;
const RESULTS = { 0x1001: [9, 0, 0, 9, 2, 0, 0, 0], 0x1009: [1, 2, 3, 4, 5, 6], 0x0c6c: [1, 0], 0x2002: [27, 0, 8] };
const ADDRESS = [1, 0, 0, 0xcc, 0xbb, 0xaa];

/** An advertisement and its scan response. */
function reports({ takes, hears = '' }: Controller) {
  const data = [hears.length + 1, 0x09, ...Buffer.from(hears)];
  if (takes === 'legacy') return [0, 4].map((type) => [0x02, 1, type, 1, ...ADDRESS, data.length, ...data, 200]);
  const middle = [1, 0, 0xff, 0x7f, 200, 0, 0, 0, 0, 0, 0, 0, 0, 0];
  return [0x13, 0x1b].map((type) => [0x0d, 1, type, 0, 1, ...ADDRESS, ...middle, data.length, ...data]);
}

export const scriptedController = (controller: Controller) =>
  class extends EventEmitter {
    bindRaw() {}
    start() {}
    setFilter() {}
    isDevUp = () => true;

    write(packet: Buffer) {
      const opcode = packet.readUInt16LE(1);
      const own = SCAN_COMMANDS[controller.takes];
      const isRefused = Object.values(SCAN_COMMANDS).flat().includes(opcode) && !own.includes(opcode);
      this.#event(0x0e, [1, packet[1], packet[2], isRefused ? COMMAND_DISALLOWED : 0, ...(RESULTS[opcode] ?? [])]);
      if (opcode === own[1] && packet[4] === 1 && controller.hears)
        for (const report of reports(controller)) this.#event(0x3e, report);
    }

    #event(code: number, parameters: number[]) {
      setImmediate(() => this.emit('data', Buffer.of(4, code, parameters.length, ...parameters)));
    }
  };
