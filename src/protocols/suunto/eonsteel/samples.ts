import { addEvent, addPressure, formatError, i16le, PASCALS_PER_BAR, u16le, u32le } from '../../../driver/index.js';
import { labelsOf, NO_VALUE, printable, textIn, type Descriptor, type Handler } from './descriptors.js';
import { CONDITIONS } from './events.js';
import type { Profile } from './profile.js';

export const SAMPLE_PATH = 'Samples.Sample.';
const EVENTS = 'Events.';

const NO_TEMPERATURE = -3000;
const SETPOINT_NAMES = ['low', 'high', 'custom'];

/** Makes the handler for a field, or nothing if the field's format is not the one that is known. */
type Channel = (profile: Profile, descriptor: Descriptor) => Handler | undefined;
type Take = (profile: Profile, value: number) => void;

/** A measurement in another format could be in other units too. */
const measured =
  (size: number, handlerFor: (profile: Profile) => Handler): Channel =>
  (profile, { size: given, format }) =>
    given === size && !format.startsWith('float') ? handlerFor(profile) : undefined;

const unsigned = (take: Take): Channel =>
  measured(2, (profile) => (data, at) => {
    const value = u16le(data, at);
    if (value !== NO_VALUE) take(profile, value);
  });

const signedAbove = (none: number, take: Take): Channel =>
  measured(2, (profile) => (data, at) => {
    const value = i16le(data, at);
    if (value > none) take(profile, value);
  });

/** The file counts gases from 1. */
const gasNumber =
  (take: Take): Channel =>
  (profile, { read, format }) =>
    read && !format.startsWith('float') ? (data, at) => take(profile, read(data, at) - 1) : undefined;

const named =
  (take: (profile: Profile, label: string, code: number) => void): Channel =>
  (profile, descriptor) => {
    const labels = labelsOf(descriptor);
    if (descriptor.size !== 1) return undefined;
    return (data, at) => take(profile, labels.get(data[at]!) ?? String(data[at]), data[at]!);
  };

const takeDepth: Take = (profile, centimetres) => {
  const depth = (profile.sample.depth = centimetres / 100);
  profile.maxDepth = Math.max(depth, profile.maxDepth ?? 0);
};

const takePressure: Take = ({ sample, tank, draft }, centibar) => {
  if (tank >= 0 && tank < 0xff) addPressure(sample, tank, centibar / 100);
  else draft.warn('Pressures that name no tank were passed over');
};

const takeConsumption: Take = ({ sample }, centilitresAMinute) => {
  if (centilitresAMinute > 0) sample.gasConsumption = centilitresAMinute / 100;
};

const takeHeading: Take = ({ sample, draft }, degrees) => {
  if (degrees <= 360) sample.bearing = degrees;
  else draft.warn('Headings of more than 360° were passed over');
};

const bookmark: Channel =
  (profile, { read, format }) =>
  (data, at) =>
    addEvent(profile.sample, { type: 'bookmark', ...(read && format.includes('int') && { value: read(data, at) }) });

const setpointType = named((profile, label, value) => {
  if (SETPOINT_NAMES.includes(label.toLowerCase())) profile.setpointName = label.toLowerCase();
  else profile.addUnknown(printable(`SetPoint.Type: ${label}`), { value });
});

const customSetpoint = measured(4, (profile) => (data, at) => {
  profile.customSetpoint = u32le(data, at) / PASCALS_PER_BAR;
});

/** A condition is logged as its name, and then whether it holds. */
const conditionChannels = Object.entries(CONDITIONS).flatMap(([kind, meaningOf]): [string, Channel][] => [
  [`Events.${kind}.Type`, named(({ conditions }, label, code) => conditions.set(kind, { code, label }))],
  [
    `Events.${kind}.Active`,
    measured(1, (profile) => (data, at) => {
      const condition = profile.conditions.get(kind);
      const type = condition && meaningOf(condition.label);
      const phase = data[at] ? 'begin' : 'end';
      if (type) addEvent(profile.sample, { type, phase });
      else if (!condition) profile.addUnknown(`${kind}.Active`, { phase });
      else if (type !== null) {
        profile.addUnknown(printable(`${kind}.Type: ${condition.label}`), { phase, value: condition.code });
      }
    }),
  ],
]);

const CHANNELS = new Map<string, Channel>([
  ['Time', measured(2, (profile) => (data, at) => profile.advance(u16le(data, at)))],
  ['Depth', unsigned(takeDepth)],
  ['Temperature', signedAbove(NO_TEMPERATURE, ({ sample }, tenths) => (sample.temperature = tenths / 10))],
  ['NoDecTime', signedAbove(-1, ({ sample }, time) => (sample.deco = { type: 'no-stop', time }))],
  ['Ceiling', unsigned((profile, centimetres) => (profile.ceiling = centimetres / 100))],
  ['TimeToSurface', unsigned((profile, time) => (profile.timeToSurface = time))],
  ['GasTime', signedAbove(-1, ({ sample }, time) => (sample.remainingBottomTime = time))],
  ['Ventilation', unsigned(takeConsumption)],
  ['Heading', unsigned(takeHeading)],
  ['Cylinders.Cylinder.GasNumber', gasNumber((profile, tank) => (profile.tank = tank))],
  ['Cylinders.Cylinder.Pressure', unsigned(takePressure)],
  ['Events.GasSwitch.GasNumber', gasNumber((profile, gas) => profile.switchGas(gas))],
  ['Events.Bookmark.Name', bookmark],
  ['Events.SetPoint.Type', setpointType],
  ['Events.SetPoint.PO2', customSetpoint],
  ['Events.Events.SetPoint.PO2', customSetpoint],
  ...conditionChannels,
]);

/** Known, and with no place in a Dive. */
const UNUSED = new Set([
  'DeviceInternalAbsPressure',
  'Events.SetPoint.Automatic',
  'Events.DiveTimer.Active',
  'Events.DiveTimer.Time',
]);

function rawEvent(profile: Profile, name: string, descriptor: Descriptor): Handler {
  const labels = labelsOf(descriptor);
  const isText = descriptor.format.startsWith('utf8');
  return (data, at, size) => {
    const value = descriptor.read?.(data, at) ?? NaN;
    const label = isText ? textIn(data, at, size) : labels.get(value);
    profile.addUnknown(printable(label ? `${name}: ${label}` : name), Number.isFinite(value) ? { value } : {});
  };
}

export function sampleHandler(profile: Profile, descriptor: Descriptor): Handler | undefined {
  const name = descriptor.path.slice(SAMPLE_PATH.length);
  const known = CHANNELS.get(name)?.(profile, descriptor);
  if (known || UNUSED.has(name)) return known;
  if (name.startsWith(EVENTS)) return rawEvent(profile, name.slice(EVENTS.length), descriptor);
  if (name === 'Time') throw formatError(`Its times have the unknown format "${printable(descriptor.format)}"`);
  const warning = `Values of the unknown type "${printable(`${name} (${descriptor.format})`)}" were passed over`;
  return () => profile.draft.warn(warning);
}
