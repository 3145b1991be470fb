import { ifAny, type Battery } from '../../../driver/index.js';

const numberIn = (text: string | undefined, pattern: RegExp): number | undefined =>
  Number(pattern.exec(text ?? '')?.[1]) || undefined;

/** A battery that reports has some charge, so 0 is no reading. */
const chargeOf = (percent = 0): number | undefined => (percent > 0 && percent <= 100 ? percent / 100 : undefined);

const CHARGE = /Charge: (\d{1,3})%/;
const VOLTAGE = /Voltage: (\d{1,2}\.\d{1,6})V/;

/** The computer's own is logged as text, such as `Charge: 93%, Voltage: 4.102V`. */
export const ownBattery = (begin?: string, end?: string): Battery | undefined =>
  ifAny({
    beginVoltage: numberIn(begin, VOLTAGE),
    endVoltage: numberIn(end, VOLTAGE),
    beginCharge: chargeOf(numberIn(begin, CHARGE)),
    endCharge: chargeOf(numberIn(end, CHARGE)),
  });

export const transmitterBattery = (beginPercent?: number, endPercent?: number): Battery | undefined =>
  ifAny({ beginCharge: chargeOf(beginPercent), endCharge: chargeOf(endPercent) });
