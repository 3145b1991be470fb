// Many downloads in one process, each on a virtual link at 115200 baud in real time; and the cost of a link that waits.
import { setTimeout } from 'node:timers/promises';
import { count as counted, lastValueFrom } from 'rxjs';
import { download, findModel } from 'divestream';
import { serial } from 'divestream/node';
import { emulate, virtualLink } from 'divestream/testing';
import { eightSecondDevices, onPseudoTerminal } from './support/devices.js';
import { figure, row, sideBySide } from './support/measure.js';

for (const { model, dives } of eightSecondDevices()) {
  const timeOf = (count: number) => async () => {
    const links = Array.from({ length: count }, () => virtualLink(emulate(model, { dives }), { baudRate: 115_200 }));
    const start = performance.now();
    const counts = await Promise.all(
      links.map((link) => lastValueFrom(download(model, link).pipe(counted(({ type }) => type === 'dive')))),
    );
    if (counts.some((arrived) => arrived !== dives.length)) throw new Error('A download lacks dives');
    return (performance.now() - start) / 1000;
  };
  const { ours, theirs, ratio } = await sideBySide(3, timeOf(100), timeOf(1));
  row(`100 downloads beside one, ${model.product}`, figure(ours, 's'), figure(theirs, 's'), ratio);
}

const WAIT = 10_000;
const silent = virtualLink({ baudRate: 1200, connect: () => ({ receive() {}, giveUp() {} }) });
await onPseudoTerminal(silent, async (port) => {
  // This device speaks only once its user has started the transfer.
  const waiting = download(findModel('Uwatec Aladin Pro Ultra'), serial(port)).subscribe();
  const busyShare = async () => {
    const start = process.cpuUsage();
    await setTimeout(WAIT);
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1000;
  };
  await setTimeout(WAIT);
  row('Processor time in 10 s of waiting on a serial port', figure(await busyShare(), 'ms', 1));
  waiting.unsubscribe();
  await setTimeout(500);
  return 0;
});
