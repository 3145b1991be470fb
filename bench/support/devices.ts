import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { combineLatest, concat, concatMap, delayWhen, firstValueFrom, merge, of, share, switchMap, tap } from 'rxjs';
import { findModel, type Transport } from 'divestream';
import { serial } from 'divestream/node';
import { Dice } from '../../test/support/dice.js';
import { kits } from '../../test/support/kits.js';
import { scratch } from './programs.js';

/** A model, and made-up dives for its emulator, newest first. */
export function deviceWith(name: string, count: number, samples: number) {
  const model = findModel(name);
  const { kit } = kits.find(({ family }) => family === model.family)!;
  return { model, dives: kit.build(new Dice(name), { name, model, count, samples }) };
}

/** Devices whose download takes about 8 s at 115200 baud. */
export const eightSecondDevices = () => [
  deviceWith('Shearwater Petrel 2', 4, 300),
  deviceWith('Heinrichs Weikamp OSTC 3', 5, 1000),
  deviceWith('Mares Puck Pro', 9, 1000),
];

let ports = 0;

/** Lends `work` a pseudo-terminal with a virtual link behind it, and gives the bytes that crossed it in both directions. */
export async function onPseudoTerminal(device: Transport, work: (port: string) => Promise<number>) {
  const ends = ['host', 'device'].map((end) => scratch(`${end}-${ports}`));
  ports++;
  const socat = spawn(
    'socat',
    ends.map((end) => `pty,raw,echo=0,link=${end}`),
  );
  while (!ends.every(existsSync)) await setTimeout(10);
  let bytes = 0;
  const carry = (from, to) =>
    from.incoming.pipe(
      tap((chunk: Uint8Array) => (bytes += chunk.length)),
      concatMap((chunk) => to.write(chunk)),
    );
  const links = combineLatest([serial(ends[1]), device]).pipe(share());
  const opened = firstValueFrom(
    links.pipe(delayWhen(([port]) => concat(port.configure!({ baudRate: 115_200 }), of(0)))),
  );
  const bridge = links.pipe(switchMap(([port, link]) => merge(carry(port, link), carry(link, port)))).subscribe();
  try {
    await opened;
    return { seconds: await work(ends[0]), bytes };
  } finally {
    bridge.unsubscribe();
    socat.kill();
  }
}
