// No dive is hidden for good, whatever one changed byte did to an earlier download.
import type { DiveRecord } from '../../dives/record.js';
import { toHex } from '../../streams/bytes/bytes.js';
import { lastOf } from '../../streams/bytes/last-of.js';
import type { Fault } from '../../transports/virtual/virtual.js';
import { same } from './assertions.js';
import { Dice, range } from './dice.js';
import type { Clause, Device } from './subject.js';
import type { Trial } from './trial.js';

/** Keeps what a logbook does: the records, and the last checkpoint of each device. */
class Keeper {
  readonly #device: Device;
  readonly #records: DiveRecord[] = [];
  readonly #checkpoints = new Map<number, string | undefined>();

  constructor(device: Device) {
    this.#device = device;
  }

  async download(fault?: Fault): Promise<Trial> {
    let serial = 0;
    const trial = await this.#device.download(
      {
        held: this.#records.map(({ key }) => key),
        checkpoint: (device) => this.#checkpoints.get((serial = device.serial)),
        likelyCheckpoint: () => lastOf([...this.#checkpoints.values()]),
        onCheckpoint: (checkpoint) => this.#checkpoints.set(serial, checkpoint),
      },
      { fault },
    );
    this.#records.push(...trial.dives.map(({ record }) => record));
    return trial;
  }

  /** A changed byte inside a dive is for `verify` to catch. */
  has({ key, data }: DiveRecord): boolean {
    const isClose = (other: Uint8Array): boolean =>
      other.length === data.length && data.filter((value, offset) => value !== other[offset]).length <= 1;
    return this.#records.some((kept) => kept.key === key || isClose(kept.data));
  }
}

/** Where the first and last bytes of the dives lie in the traffic. They hold lengths and marks, which steer a walk. */
function edgesOf(dives: readonly Uint8Array[], answers: Uint8Array[]): number[] {
  const traffic = answers.map(toHex).join('');
  return dives
    .flatMap((dive) => [dive.subarray(0, 8), dive.subarray(-8)].map((part) => traffic.indexOf(toHex(part)) / 2))
    .flatMap((at) => (at < 0 ? [] : range(8).map((offset) => Math.floor(at) + offset)));
}

function drawChange(dice: Dice, answers: Uint8Array[], edges: number[]): { place: number; at: number; mask: number } {
  // An answer is drawn first, so that a short one with a count or a pointer is hit as often as a long one.
  let place = dice.int(0, answers.length - 1);
  let at = dice.int(0, Math.min(answers[place]!.length, dice.chance(0.5) ? 64 : Infinity) - 1);
  if (edges.length > 0 && dice.chance(0.3))
    for ([place, at] = [0, dice.pick(edges)]; at >= answers[place]!.length;) at -= answers[place++]!.length;
  const value = answers[place]![at] ?? 0;
  return { place, at, mask: dice.pick([1 << dice.int(0, 7), value, value ^ 0xff]) || 1 };
}

export const checkpoints: Clause[] = [
  {
    name: 'a clean download brings every dive that one with a changed byte did not',
    async check(device) {
      const { answers, dives } = await new Keeper(device).download();
      const [dice, edges] = [new Dice(`hiding ${device.seed}`), edgesOf(device.dives, answers)];
      const rounds = Math.min(device.samples, 125) * (device.hasChecksum ? 1 : 8);
      for (let round = 0; round < rounds; round++) {
        const { place, at, mask } = drawChange(dice, answers, edges);
        const keeper = new Keeper(device);
        await keeper.download((data, index) => [
          { data: index === place ? data.map((value, offset) => (offset === at ? value ^ mask : value)) : data },
        ]);
        const { error } = await keeper.download();
        const missing = dives.filter(({ record }) => !keeper.has(record)).map(({ record }) => record.fingerprint);
        same({ error, missing }, { missing: [] }, `logbook after byte ${at} of answer ${place} was XORed with ${mask}`);
      }
    },
  },
];
