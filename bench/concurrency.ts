// Many downloads in one process, each on a virtual link at 115200 baud in real time.
import { count as counted, lastValueFrom } from 'rxjs';
import { download } from 'divestream';
import { emulate, virtualLink } from 'divestream/testing';
import { eightSecondDevices } from './support/devices.js';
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
