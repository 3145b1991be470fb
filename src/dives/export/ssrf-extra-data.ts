import type { Battery, Dive, Location } from '../dive.js';
import type { ExportedDive } from './document.js';
import { empty, type Attributes } from './markup.js';
import type { Cylinder } from './ssrf-cylinders.js';
import { measure, percent, thousandths } from './values.js';

// Subsurface shows these as text. Where its own download has a key for a value, that key is used.

const STATES = { normal: 'normal', low: 'warning', critical: 'critical' };

const hundredths = measure(2);
const twoDigits = (value: number): string => String(Math.floor(value)).padStart(2, '0');

/** `17:08` */
const hoursAndMinutes = (seconds: number | undefined): string | undefined =>
  seconds === undefined ? undefined : `${Math.floor(seconds / 3600)}:${twoDigits((seconds / 60) % 60)}`;

/** `2:59:30`, or `-0:05:00` for a time that is overrun. */
function stackTime(seconds: number | undefined): string | undefined {
  if (seconds === undefined) return undefined;
  const length = Math.abs(seconds);
  return `${seconds < 0 ? '-' : ''}${hoursAndMinutes(length)}:${twoDigits(length % 60)}`;
}

const gpsText = (location: Location | undefined): string | undefined =>
  location && `${location.latitude.toFixed(6)}, ${location.longitude.toFixed(6)}`;

/** `4.07V, 85% remaining` */
function levelText(voltage: number | undefined, charge: number | undefined): string | undefined {
  const parts = [
    voltage !== undefined && `${voltage.toFixed(2)}V`,
    charge !== undefined && `${percent(charge)}% remaining`,
  ];
  return parts.filter(Boolean).join(', ') || undefined;
}

const batteryData = (name: string, battery: Battery = {}): Attributes => ({
  [name]: battery.state && STATES[battery.state],
  [`${name} at start`]: levelText(battery.beginVoltage, battery.beginCharge),
  [`${name} at end`]: levelText(battery.endVoltage, battery.endCharge),
});

/** A transmitter goes by the name of its tank if that is like `T2`, so that it has the number that the device shows. */
function transmitterData({ tank }: Cylinder, index: number): Attributes {
  const name = tank?.name?.match(/^T\d$/)?.[0] ?? `Cylinder ${index + 1} transmitter`;
  return batteryData(`${name} battery`, tank?.battery);
}

function diveData(dive: Dive): Attributes {
  const { decoModel, scrubber } = dive;
  const factors = decoModel?.gradientFactors;
  return {
    'Deco model': decoModel && decoModel.type + (factors ? ` GF ${factors.low}/${factors.high}` : ''),
    Conservatism: decoModel?.conservatism,
    Water: dive.water?.type,
    // As the dive's `number`, it would keep Subsurface from counting on in the diver's own log.
    'Unit dive number': dive.number,
    'Surface Time': hoursAndMinutes(dive.surfaceInterval),
    'Desat time': hoursAndMinutes(dive.desaturationTime),
    'NoFly Time': hoursAndMinutes(dive.noFlyTime),
    'CNS at start [%]': percent(dive.beginCns),
    'CNS at end [%]': percent(dive.endCns),
    OTU: thousandths(dive.otu),
    'Gas consumption [l/min]': hundredths(dive.gasConsumption),
    'Configured stack time [hh:mm:ss]': stackTime(scrubber?.lifetime),
    'Remaining stack time at end [hh:mm:ss]': stackTime(scrubber?.timeLeft),
    GPS1: gpsText(dive.location),
    GPS2: gpsText(dive.exitLocation),
  };
}

export function extraDataXml(
  { record }: ExportedDive,
  dive: Dive,
  cylinders: Cylinder[],
  serial: string | undefined,
  utcOffset: number | undefined,
): string[] {
  const groups: Attributes[] = [
    {
      Serial: serial,
      'FW Version': dive.firmware ?? (record.firmware || undefined),
      Fingerprint: record.fingerprint || undefined,
      'Time offset from UTC [s]': utcOffset === undefined ? undefined : `${utcOffset < 0 ? '' : '+'}${utcOffset}`,
    },
    diveData(dive),
    ...(dive.batteries ?? []).map((battery, index) => batteryData(index ? `Battery ${index + 1}` : 'Battery', battery)),
    ...cylinders.map(transmitterData),
  ];
  return groups
    .flatMap((group) => Object.entries(group))
    .map(([key, value]) => (value === undefined ? '' : empty('extradata', { key, value })));
}
