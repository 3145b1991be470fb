import {
  bytes, fromAscii, nextByte, overPackets, plainPackets, scripted, slices, withChecksum, type Emulator,
  type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { linesOf } from './log.js';
import { BLOCK_CRC, BLOCK_SIZE, blockHeader, XMODEM } from './xmodem.js';

export interface S1Options extends EmulatorOptions {
  /** The places in `dives` of those that it no longer lists. */
  deleted?: readonly number[];
  /** Whether it drops a transfer when the host pauses. By default it waits for ever. */
  abandonsTransfers?: boolean;
}

const SPEED = 115_200;
const NEWLINE = 0x0a;

/** The blocks of a transfer, and its end. */
function framesOf(log: Uint8Array): Uint8Array[] {
  const blocks = Array.from(slices(log, BLOCK_SIZE), (text, index) => {
    const padding = new Uint8Array(BLOCK_SIZE - text.length).fill(NEWLINE);
    return bytes(blockHeader(index + 1), withChecksum(BLOCK_CRC, bytes(text, padding)));
  });
  return [...blocks, bytes(XMODEM.end)];
}

export function emulateS1(_: Model, options: S1Options = {}): Emulator {
  const { firmware = 0x0001_0001, deleted = [], abandonsTransfers } = options;
  const dives = (options.dives ?? [])
    .filter((_dive, place) => !deleted.includes(place))
    .map((log) => ({ log, outline: [...linesOf(log)].filter(({ text }) => /^(dive|continue|enddive) /.test(text)) }));
  const entries = [...dives].reverse().flatMap(({ outline }) => outline.map(({ text }) => ` ${text}\n`));
  const listOf = (lines: string[]): Uint8Array => fromAscii(`divelog v1,10s/sample\n${lines.join('')}endlog\n`);
  const logOf = (number: number): Uint8Array =>
    dives.find(({ outline: [first] }) => first?.type === 'dive' && first.number === number)?.log ?? listOf([]);

  const device = scripted(SPEED, (answer) => {
    let line = '';
    let frames: Uint8Array[] = [];
    /** The frame that was sent last, if the transfer has begun. */
    let sent: number | undefined;

    const obey = ([command, argument]: string[]): void => {
      const say = (text: string): void => answer(fromAscii(`${command}>${text}\r\n`));
      if (command === 'version') return say(`ok ${firmware >>> 16}.${firmware & 0xffff} 0123abcd`);
      if (command === 'utc') return say('ok');
      if (command !== 'dllist' && command !== 'dlget') return;
      frames = framesOf(command === 'dllist' ? listOf(entries) : logOf(Number(argument)));
      sent = undefined;
      say('xmr');
    };
    const advance = (signal: number): void => {
      if (signal === XMODEM.start && !sent) sent = 0;
      else if (signal === XMODEM.ack && sent !== undefined) sent++;
      else return;
      if (sent < frames.length) answer(frames[sent]!);
      else frames = [];
    };

    return function* () {
      if (abandonsTransfers) frames = [];
      do {
        const code = yield* nextByte();
        if (frames.length > 0) advance(code);
        else if (code !== NEWLINE) line += String.fromCharCode(code);
        else {
          obey(line.split(' '));
          line = '';
        }
      } while (frames.length > 0);
    };
  });
  return overPackets(device, { kind: 'ble', advertisedName: 'S1' }, plainPackets(244));
}
