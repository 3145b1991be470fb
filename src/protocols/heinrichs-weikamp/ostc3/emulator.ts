import {
  bigEndian, bytes, DEFAULT_SERIAL, erasedMemory, fromAscii, littleEndian, nextByte, overPackets, plainPackets,
  sameBytes, scripted, type Emulator, type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { firmwareVersion } from '../common/firmware-version.js';
import { BAUD_RATE } from '../common/prompt.js';
import { EMPTIED_PROFILE } from '../common/samples.js';
import { HEADER_SIZE, SLOTS } from '../common/slots.js';
import { emulateFlash, emulateParts, type ServiceOptions } from './emulated-service.js';
import { COMPACT, FULL, identityOf, profileSize, type IndexFormat } from './logbook.js';
import { FOURTH_GENERATION_HARDWARE, isFourthGeneration } from './models.js';
import { VERSION } from './parser.js';
import { COMMAND, MAX_SETTING_SIZE, READY, SERVICE_ACCEPTED, SERVICE_KEY, TEXT_SIZE } from './protocol.js';

export interface Ostc3Options extends EmulatorOptions, ServiceOptions {
  /** Commands that its firmware is too old for. */
  lacks?: readonly ('longHardware' | 'shortHardware' | 'compactIndex')[];
  /** The places in `dives` of those whose slot has been erased. */
  deleted?: readonly number[];
  /** The places of those whose profile is overwritten, which the firmware notices as it sends them. */
  overwritten?: readonly number[];
  /** The places of those that are listed, but for which only the ready byte comes. */
  refused?: readonly number[];
  /** Whether the fourth generation echoes the goodbye in service mode, which its published firmware does not. */
  echoesExit?: boolean;
}

const OSTC3_HARDWARE = 0x0a;
/** How many bytes hwOS's settings have, up to each index: unused ones, gases and diluents, set points, the rest. */
const SETTING_SIZES = [
  { upTo: 0x0f, size: 0 },
  { upTo: 0x19, size: MAX_SETTING_SIZE },
  { upTo: 0x1e, size: 2 },
  { upTo: 0xff, size: 1 },
];
/** How many milliseconds the firmware takes to look up a setting's size. */
const LOOKUP_TIME = 5;

function indexOf(format: IndexFormat, slots: Map<number, Uint8Array>, version?: number): Uint8Array {
  const index = erasedMemory(SLOTS * format.entrySize);
  for (const [slot, dive] of slots) {
    const compact = bytes(littleEndian(FULL.length(dive), 3), identityOf(FULL, dive), version ?? FULL.version(dive));
    index.set(format === COMPACT ? compact : dive.subarray(0, HEADER_SIZE), slot * format.entrySize);
  }
  return index;
}

function emptied(dive: Uint8Array): Uint8Array {
  const header = bytes(dive.subarray(0, HEADER_SIZE)).fill(0, 2, 8);
  header.set(EMPTIED_PROFILE.slice(0, 3), 9);
  return bytes(header, EMPTIED_PROFILE);
}

/** The fourth generation makes up a profile for one that it has lost, and leaves its length blank. */
const madeUp = (dive: Uint8Array): Uint8Array => bytes(whole(dive)).fill(0xff, HEADER_SIZE, HEADER_SIZE + 3);

/** A record that lost its profile is sent with erased flash in its place. */
const whole = (dive: Uint8Array): Uint8Array =>
  dive.length > HEADER_SIZE ? dive : bytes(dive, erasedMemory(Math.max(0, profileSize(FULL, dive))));

export function emulateOstc3({ number, product }: Model, options: Ostc3Options = {}): Emulator {
  const { serial = DEFAULT_SERIAL, lacks = [], deleted = [], overwritten = [], refused = [], ringOffset = 0 } = options;
  const isFourth = isFourthGeneration(number);
  const hardware = isFourth ? FOURTH_GENERATION_HARDWARE : OSTC3_HARDWARE;
  const version = options.firmware ?? firmwareVersion(isFourth ? 9 : 3, 20);
  const firmware = (isFourth ? littleEndian : bigEndian)(version, 2);
  let customText = fromAscii('divestream emulator'.padEnd(TEXT_SIZE.custom));
  const settings = new Map<number, Uint8Array>();
  const sizeOf = (setting: number): number =>
    isFourth ? MAX_SETTING_SIZE : SETTING_SIZES.find(({ upTo }) => setting <= upTo)!.size;
  const service = isFourth ? emulateParts(options) : emulateFlash(version, options);

  const dives = (options.dives ?? []).slice(0, SLOTS);
  const newest = isFourth ? SLOTS - 1 : Math.floor(ringOffset * SLOTS) + dives.length - 1;
  const placeOf = (slot: number): number => (newest - slot + SLOTS) % SLOTS;
  const slots = new Map(
    dives.flatMap((dive, place) => (deleted.includes(place) ? [] : [[placeOf(place), dive] as const])),
  );
  const diveIn = (slot: number): Uint8Array | never[] => {
    const dive = slots.get(slot);
    if (!dive || refused.includes(placeOf(slot))) return [];
    return overwritten.includes(placeOf(slot)) ? (isFourth ? madeUp : emptied)(dive) : whole(dive);
  };

  let lastWriteAt: number | undefined;
  const untimed = scripted(BAUD_RATE, (answer) => {
    let ready: number | undefined;
    return function* () {
      const code = yield* nextByte();
      if (ready === undefined) {
        if (code === COMMAND.downloadMode) answer(code, (ready = READY.download));
        else if (code === COMMAND.serviceMode && sameBytes(yield SERVICE_KEY.length, SERVICE_KEY))
          answer(SERVICE_ACCEPTED, SERVICE_KEY, (ready = READY.service));
        return;
      }
      const isServing = ready === READY.service;
      if (isFourth && (code === COMMAND.downloadMode || (code === COMMAND.serviceMode && isServing)))
        return answer(code, ready);
      if (lacks.some((name) => COMMAND[name] === code)) return answer(ready);
      switch (code) {
        case COMMAND.longHardware:
          return answer(code, 0, hardware, 0, 0, number, ready);
        case COMMAND.shortHardware:
          return answer(code, hardware, ready);
        case COMMAND.identity:
          return answer(code, littleEndian(serial, 2), firmware, customText, ready);
        case COMMAND.compactIndex:
          return answer(code, indexOf(COMPACT, slots, isFourth ? VERSION.stampsStart : undefined), ready);
        case COMMAND.fullIndex:
          return answer(code, indexOf(FULL, slots), ready);
        case COMMAND.setClock:
          answer(code);
          yield 6;
          return answer(ready);
        case COMMAND.dive:
          answer(code);
          return answer(diveIn(yield* nextByte()), ready);
        case COMMAND.display:
          answer(code);
          yield TEXT_SIZE.display;
          return answer(ready);
        case COMMAND.customText:
          answer(code);
          customText = bytes(yield TEXT_SIZE.custom);
          if (isFourth) customText.fill(0, -1);
          return answer(ready);
        case COMMAND.readSetting: {
          answer(code);
          const setting = yield* nextByte();
          return answer(settings.get(setting) ?? new Uint8Array(sizeOf(setting)).fill(setting), ready);
        }
        case COMMAND.writeSetting: {
          answer(code);
          const setting = yield* nextByte();
          if (sizeOf(setting) === 0) return answer(ready);
          const readsOnAt = (lastWriteAt ?? -Infinity) + LOOKUP_TIME;
          const value = yield sizeOf(setting);
          // A value that comes too soon is lost, and what is left of it is refused as a command.
          if (!isFourth && (lastWriteAt ?? Infinity) < readsOnAt) return answer(ready, ready);
          settings.set(setting, value);
          return answer(ready);
        }
        case COMMAND.resetSettings:
          settings.clear();
          return answer(code, ready);
        case COMMAND.exit:
          ready = undefined;
          return isFourth && isServing && !options.echoesExit ? undefined : answer(code);
        default: {
          const serve = (isServing || code === COMMAND.partVersion) && service[code];
          if (!serve) return answer(ready);
          answer(code);
          return answer((yield* serve()) ?? [], ready);
        }
      }
    };
  });
  const device: Emulator = {
    ...untimed,
    connect(onAnswer) {
      const port = untimed.connect(onAnswer);
      return {
        ...port,
        receive(data, now) {
          lastWriteAt = now;
          port.receive(data);
        },
      };
    },
  };
  const advertisedName = `${isFourth ? product.replace(' ', '') : 'OSTC+'} ${serial}`;
  return options.transport === 'ble' ? overPackets(device, { kind: 'ble', advertisedName }, plainPackets(244)) : device;
}
