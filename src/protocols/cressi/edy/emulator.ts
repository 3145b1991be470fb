import {
  nextByte, scripted, type Command, type Emulator, type EmulatorOptions, type Model
} from '../../../driver/index.js';
import { imageOf } from '../common/seiko-image.js';
import { designOf, PAGE_SIZE } from './models.js';
import { BAUD_RATE, COMMAND, END, packetSizeOf, swapNibbles, WAKE } from './protocol.js';

export function emulateEdy(model: Model, options: EmulatorOptions = {}): Emulator {
  const number = options.vendorData?.[0]?.[0] ?? model.number;
  const design = designOf(number);
  const image = imageOf(model.name, design.layout, options);

  const packetAt = (page: number): Uint8Array => {
    const packet = new Uint8Array(packetSizeOf(design)).map((_, at) => image[(page * PAGE_SIZE + at) % image.length]!);
    return design.isSlow ? swapNibbles(packet) : packet;
  };

  return {
    baudRate: BAUD_RATE.greeting,
    connect(onAnswer) {
      let baudRate: number = BAUD_RATE.greeting;
      const device = scripted(baudRate, (answer) => {
        function* echoed(): Command<number> {
          const byte = yield* nextByte();
          answer(byte);
          return byte;
        }
        return function* () {
          switch (yield* echoed()) {
            case WAKE[2]:
              // What a real device says here is not known, and no host looks at it.
              return answer(0, 0, 0);
            case COMMAND.model:
              return answer(number);
            case COMMAND.speedUp:
              answer(END);
              baudRate = BAUD_RATE.fast;
              return;
            case COMMAND.quit:
              baudRate = BAUD_RATE.greeting;
              return;
            case COMMAND.read: {
              const high = design.isSlow ? 0 : yield* echoed();
              return answer(packetAt((high << 8) | (yield* echoed())), END);
            }
          }
        };
      });
      return {
        ...device.connect(onAnswer),
        get baudRate() {
          return baudRate;
        },
      };
    },
  };
}
