export type { EmulatorOptions } from '../protocols/emulation.js';
export {
  IDLE_TIME,
  NEXT_PACKET,
  nextByte,
  overPackets,
  plainPackets,
  type PacketCodec,
  scripted,
  type Answer,
  type Command,
  type Emulator,
  type EmulatorPort,
} from '../streams/emulator.js';
export { fastForward } from '../transports/fast-forward.js';
export { faultsAt, mishaps, type Mishap } from '../transports/faults.js';
export { virtualLink, type Delivery, type Fault, type VirtualLinkOptions } from '../transports/virtual.js';
export { demoDevice } from './demo.js';
export { emulate, type AnyEmulatorOptions } from './emulators.js';
export { emulateDump } from './from-dump.js';
