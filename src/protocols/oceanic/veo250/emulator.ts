import { fromAscii, nextByte, scripted, u16le, type Emulator, type Model } from '../../../driver/index.js';
import { inBlocks, PAGES } from '../common/blocks.js';
import { ACK, NAK } from '../common/cable.js';
import { imageOf, pagesIn, versionOf, type OceanicOptions } from '../common/emulated-memory.js';
import { MEMORY, modelNumbered } from './models.js';
import { BAUD_RATE, CABLE_MODE, COMMAND } from './protocol.js';

export interface Veo250Options extends OceanicOptions {
  /** What a Veo's cable says when it is greeted. Some add a zero byte, and some say nothing. */
  cableGreeting?: string;
}

export function emulateVeo250(model: Model, options: Veo250Options = {}): Emulator {
  const { cableGreeting = CABLE_MODE.greeting } = options;
  const version = versionOf(modelNumbered(model.number)!, options);
  const image = imageOf(model, MEMORY, options);

  return scripted(BAUD_RATE, (answer) => {
    const give = (pages?: Uint8Array): void => (pages ? answer(ACK, inBlocks(PAGES, pages), NAK) : answer(NAK));
    return function* () {
      const code = yield* nextByte();
      const argument = yield code === COMMAND.read ? 5 : code === COMMAND.keepAlive ? 3 : 1;
      if (code === CABLE_MODE.code) {
        if (cableGreeting) answer(fromAscii(cableGreeting));
      } else if (code === COMMAND.version) give(version);
      else if (code === COMMAND.read) give(pagesIn(image, u16le(argument, 0), u16le(argument, 2)));
      else if (code === COMMAND.keepAlive) answer(ACK, NAK, NAK);
      else if (code !== COMMAND.quit) answer(NAK);
    };
  });
}
