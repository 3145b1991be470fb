export type { EmulatorOptions } from '../driver/emulation.js';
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
} from '../streams/wire/emulator.js';
export { fastForward } from '../transports/virtual/fast-forward.js';
export { faultsAt, mishaps, type Mishap } from '../transports/virtual/faults.js';
export { habits, type Habit } from '../transports/virtual/habits.js';
export { virtualLink, type Delivery, type Fault, type VirtualLinkOptions } from '../transports/virtual/virtual.js';
export { demoDevice } from './demo.js';
export { emulate, type AnyEmulatorOptions } from '../operations/emulate.js';
export { emulateDump } from '../operations/from-dump.js';
export { contractOf, type ContractCheck } from './contract/contract.js';
export type { ContractSubject, Exemption } from './contract/subject.js';
