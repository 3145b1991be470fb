import {
  bytes, nextByte, NO_BYTES, scripted, u16be, u32be, type BytesLike, type Command, type Emulator
} from '../../../driver/index.js';
import { ANSWERED, BAUD_RATE, DEVICE, HOST, packet, REFUSED, SERVICE, VALUE } from './protocol.js';

export interface Upload {
  data: Uint8Array;
  blockSize: number;
  onClose?: () => void;
}

/** What a device has to give during one connection. */
interface Contents {
  /** The answers to `readValue`, by id. */
  values?: Readonly<Record<number, BytesLike | undefined>>;
  open: (address: number, format: number | undefined) => Upload | undefined;
}

const CODE = { outOfSequence: 0x24, outOfRange: 0x31 };

function* nextMessage(): Command<Uint8Array> {
  const frame: number[] = [];
  for (let value = yield* nextByte(); value !== 0xc0; value = yield* nextByte()) {
    frame.push(value !== 0xdb ? value : (yield* nextByte()) === 0xdc ? 0xc0 : 0xdb);
  }
  return frame[0] === DEVICE && frame[2] === frame.length - 3 ? bytes(frame.slice(4)) : NO_BYTES;
}

/** The device's side of the protocol that both families speak. */
export function shearwaterDevice(powerUp: () => Contents, repeatsBlocks = true): Emulator {
  return scripted(BAUD_RATE, (answer) => {
    const { values = {}, open } = powerUp();
    let upload: Upload | undefined;
    let sent = 0;

    /** The answer's content, or the code of a refusal. */
    const serve = (message: Uint8Array): BytesLike | number | undefined => {
      switch (message[0]) {
        case SERVICE.readValue: {
          const value = values[u16be(message, 1)];
          return value ? bytes(message.subarray(1, 3), value) : CODE.outOfRange;
        }
        case SERVICE.writeValue:
          return u16be(message, 1) === VALUE.shutDown ? undefined : message.subarray(1, 3);
        case SERVICE.beginUpload:
          upload = open(u32be(message, 3), message[1]);
          sent = 0;
          return upload ? [0x10, upload.blockSize + 2] : CODE.outOfRange;
        case SERVICE.nextBlock: {
          if (!upload) return CODE.outOfSequence;
          if (message[1] === (sent + 1) % 256) sent++;
          else if (!repeatsBlocks || message[1] !== sent % 256) return CODE.outOfSequence;
          return bytes(message[1], upload.data.subarray((sent - 1) * upload.blockSize, sent * upload.blockSize));
        }
        case SERVICE.endUpload: {
          const closed = upload;
          upload = undefined;
          closed?.onClose?.();
          return closed ? [0] : CODE.outOfSequence;
        }
        default:
          return undefined;
      }
    };

    return function* () {
      const message = yield* nextMessage();
      const content = serve(message);
      if (content === undefined) return;
      const service = message[0]!;
      answer(
        packet(
          HOST,
          DEVICE,
          typeof content === 'number' ? [REFUSED, service, content] : bytes(service + ANSWERED, content),
        ),
      );
    };
  });
}
