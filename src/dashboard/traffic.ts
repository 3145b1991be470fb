export type LineKind = 'write' | 'read' | 'time-out' | 'retry' | 'warning' | 'error' | 'note';

interface WireLine {
  /** In seconds since the link was opened. */
  time: number;
  kind: LineKind;
  /** The bytes in hexadecimal, or the message. */
  text: string;
}

/** The first that fits counts. Its group is the text. */
const PATTERNS: [LineKind, RegExp][] = [
  ['time-out', /^INFO: Read: size=0, data=()/],
  ['read', /^INFO: Read: size=\d+, data=(.*)/],
  ['write', /^INFO: Write: size=\d+, data=(.*)/],
  ['retry', /^WARNING: (.*; retry \d+ of \d+)$/],
  ['warning', /^WARNING: (.*)/],
  ['error', /^ERROR: (.*)/],
  ['note', /^(?:INFO: )?(.*)/],
];

const TROUBLE: LineKind[] = ['time-out', 'retry', 'warning', 'error'];

/** Reads a line as `record` writes it. */
export function readLine(line: string): WireLine {
  const [stamp = '', time = 0] = /^\[([\d.]+)\] /.exec(line) ?? [];
  const message = line.slice(stamp.length);
  const [kind, pattern] = PATTERNS.find(([, candidate]) => candidate.test(message))!;
  return { time: Number(time), kind, text: pattern.exec(message)![1]! };
}

/** The trace of one download, as it grows. */
export class Traffic {
  readonly lines: string[] = [];
  /** The places in `lines` of time-outs, retries, warnings and errors. */
  readonly troubles: number[] = [];
  bytes = 0;
  seconds = 0;
  #lastTime = 0;

  readonly add = (line: string): void => {
    const { time, kind, text } = readLine(line);
    if (TROUBLE.includes(kind)) this.troubles.push(this.lines.length);
    if (kind === 'read' || kind === 'write') this.bytes += text.length / 2;
    // Each connection counts its time from 0.
    this.seconds += Math.max(0, time - this.#lastTime);
    this.#lastTime = time;
    this.lines.push(line);
  };
}
