// A first download on a pseudo-terminal that carries 115200 baud, start-up included, beside dctool.
import { emulate, virtualLink } from 'divestream/testing';
import { eightSecondDevices, onPseudoTerminal } from './support/devices.js';
import { figure, row, sideBySide } from './support/measure.js';
import { dctool, divestream } from './support/programs.js';

const ROUNDS = 3;

for (const { model, dives } of eightSecondDevices()) {
  const timeOf = (program: typeof dctool) => async () => {
    const device = virtualLink(emulate(model, { dives }), { baudRate: 115_200 });
    const download = (port: string) => program('-d', model.name, 'download', '-t', 'serial', '-o', 'dives.xml', port);
    return (await onPseudoTerminal(device, download)).seconds;
  };
  const { ours, theirs, ratio } = await sideBySide(ROUNDS, timeOf(divestream), timeOf(dctool));
  row(`Download from the ${model.name}`, figure(ours, 's'), figure(theirs, 's'), ratio);
}
