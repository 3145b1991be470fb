import { updateFirmware } from '../../../../src/index.js';
import type { Call } from '../../../support/kit.js';

/** What the reference gives for `prototype`, whose last arguments are a buffer and its size. */
export function answerOf(
  reference: Parameters<Call['theirs']>[0],
  prototype: string,
  size: number,
  ...values: unknown[]
) {
  const data = Buffer.alloc(size);
  reference.invoke(prototype, ...values, data, size);
  return data;
}

export const call = (ours: Call['ours'], theirs: Call['theirs']): Call => ({ name: 'call', ours, theirs });

export const versionCall = (ours: Call['ours'], device: string, size: number, isLittleEndian = false) =>
  call(ours, (reference) => {
    const data = answerOf(reference, `int ${device}_version(void *, void *, uint)`, size);
    const firmware = isLittleEndian ? data.readUInt16LE(2) : data.readUInt16BE(2);
    return { serial: data.readUInt16LE(0), firmware, customText: data.toString('ascii', 4).trimEnd() };
  });

export const textCall = (ours, name: string, text: string) =>
  call(
    (model, transport) => ours(model, transport, text),
    (reference) => reference.invoke(`int ${name}(void *, const char *)`, text),
  );

export const firmwareCall = (device: string, file: () => Uint8Array): Call => ({
  name: 'fwupdate',
  ours: (model, transport) => updateFirmware(model, transport, file()),
  theirs: (reference) => reference.invoke(`int ${device}_fwupdate(void *, const char *)`, reference.fileOf(file())),
});
