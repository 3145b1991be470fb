/** What a code in a profile is about. */
type Subject =
  | 'depth'
  | 'temperature'
  | 'pressure'
  | 'remainingTime'
  | 'heartRate'
  | 'bearing'
  /** Seven bits for the change in pressure, then eight for that in depth. */
  | 'pressureAndDepth'
  /** So many samples with no change. */
  | 'repeat'
  | 'alarms'
  /** Eight bytes about a freedive follow. */
  | 'apnea'
  /** The size of a note that follows, with the size byte. */
  | 'note';

/** One of the prefix codes that a profile is written in. */
export interface Code {
  subject: Subject;
  /** Its value is signed, and is added to the last one. */
  isChange: boolean;
  /** Which tank, or which byte of alarms. */
  index: number;
  size: number;
  prefix: number;
  prefixBits: number;
  valueBits: number;
}

/** In a pattern, the digits are the prefix, `v` is a bit of the value, and `-` a bit that means nothing. */
function code(pattern: string, subject: Subject, isChange: boolean, index = 0): Code {
  const bits = pattern.replaceAll(' ', '');
  const prefix = bits.replace(/[v-]/g, '');
  const valueBits = bits.replace(/[^v]/g, '').length;
  return {
    subject,
    isChange,
    index,
    size: bits.length / 8,
    prefix: parseInt(prefix, 2),
    prefixBits: prefix.length,
    valueBits,
  };
}

const change = (pattern: string, subject: Subject): Code => code(pattern, subject, true);
const value = (pattern: string, subject: Subject, index?: number): Code => code(pattern, subject, false, index);

export const PRO_CODES: readonly Code[] = [
  change('0vvvvvvv', 'depth'),
  change('10vvvvvv', 'temperature'),
  value('110vvvvv', 'repeat'),
  value('1110vvvv', 'alarms'),
  change('11110vvv vvvvvvvv', 'depth'),
  change('111110vv vvvvvvvv', 'temperature'),
  value('1111110- vvvvvvvv vvvvvvvv', 'depth'),
  value('11111110 vvvvvvvv vvvvvvvv', 'temperature'),
];

export const ALADIN_CODES: readonly Code[] = [...PRO_CODES, value('11111111 0vvvvvvv', 'alarms', 1)];

const AIR_INTEGRATED_CODES: readonly Code[] = [
  change('0vvvvvvv vvvvvvvv', 'pressureAndDepth'),
  change('10vvvvvv', 'remainingTime'),
  change('110vvvvv', 'temperature'),
  change('1110vvvv vvvvvvvv', 'pressure'),
  change('11110vvv vvvvvvvv', 'depth'),
  change('111110vv vvvvvvvv', 'temperature'),
  value('1111110- vvvvvvvv', 'alarms'),
  value('11111110 vvvvvvvv', 'repeat'),
  value('11111111 0------- vvvvvvvv vvvvvvvv', 'depth'),
];

export const COM_CODES: readonly Code[] = [
  ...AIR_INTEGRATED_CODES,
  value('11111111 10------ vvvvvvvv vvvvvvvv', 'pressure'),
  value('11111111 110----- vvvvvvvv vvvvvvvv', 'temperature'),
  value('11111111 1110---- vvvvvvvv', 'remainingTime'),
];

export const TEC_CODES: readonly Code[] = [
  ...AIR_INTEGRATED_CODES,
  value('11111111 10------ vvvvvvvv vvvvvvvv', 'temperature'),
  value('11111111 110----- vvvvvvvv vvvvvvvv', 'pressure'),
  value('11111111 1110---- vvvvvvvv vvvvvvvv', 'pressure', 1),
  value('11111111 11110--- vvvvvvvv vvvvvvvv', 'pressure', 2),
  value('11111111 111110-- vvvvvvvv', 'remainingTime'),
];

export const GALILEO_CODES: readonly Code[] = [
  change('0vvvvvvv', 'depth'),
  change('100vvvvv', 'remainingTime'),
  change('1010vvvv', 'pressure'),
  change('1011vvvv', 'temperature'),
  value('1100vvvv', 'repeat'),
  change('1101vvvv', 'heartRate'),
  value('1110vvvv', 'alarms'),
  value('11110000 vvvvvvvv', 'alarms', 1),
  value('11110001 vvvvvvvv vvvvvvvv', 'depth'),
  value('11110010 vvvvvvvv', 'remainingTime'),
  value('11110011 vvvvvvvv vvvvvvvv', 'temperature'),
  value('11110100 vvvvvvvv vvvvvvvv', 'pressure'),
  value('11110101 vvvvvvvv vvvvvvvv', 'pressure', 1),
  value('11110110 vvvvvvvv vvvvvvvv', 'pressure', 2),
  value('11110111 vvvvvvvv', 'heartRate'),
  value('11111000 vvvvvvvv vvvvvvvv', 'bearing'),
  value('11111001 vvvvvvvv', 'alarms', 2),
  value('11111010', 'apnea'),
  value('11111011 vvvvvvvv', 'note'),
];
