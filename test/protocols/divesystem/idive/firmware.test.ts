import { expect, it } from 'vitest';
import { findModel, supports, updateFirmware } from '../../../../src/index.js';
import { emulate, faultsAt, mishaps } from '../../../../src/testing/index.js';
import { bench, outcomeOf, writesIn } from '../../../support/running.js';
import { FIRMWARE } from './builder.js';

const model = findModel('iX3M GPS Deep');
const { frames } = FIRMWARE;
/** The number of the answer that is the verdict on a frame, if none before it was repeated. */
const verdictOn = (frame: number) => 2 + 2 * frame;
const rejected = () => [{ data: Uint8Array.of(0x15) }];

async function update({ file = FIRMWARE.file, fault = faultsAt({}), ...options } = {}) {
  const { transport, lines } = bench(emulate(model, options), { fault });
  const outcome = await outcomeOf(updateFirmware(model, transport, file));
  return { ...outcome, lines, sent: writesIn(lines).flatMap((data) => frames.indexOf(data) + 1 || []) };
}

it.each([
  ['', 'it is empty'],
  [':020000040000FA', 'character 1 is not'],
  [frames.join('').slice(0, -1), 'inside a byte'],
  [frames.join('').slice(0, -2), 'inside frame 3'],
  [`${frames.join('')}00`, 'inside frame 4'],
  ['00000000', 'frame 1 is empty'],
])('refuses a bad file before it opens the port (%#)', async (text, reason) => {
  const { error, lines } = await update({ file: new TextEncoder().encode(text) });
  expect([error?.code, error?.message, lines]).toEqual(['data-format', expect.stringContaining(reason), []]);
});

it.each(
  Object.entries({
    'a line ending': Buffer.from(`${frames.join('')}\r\n`),
    'a byte-order mark, in lower case': Buffer.from(`\ufeff${frames.join('').toLowerCase()}`),
    'two bytes to a letter': Buffer.from(`\ufeff${frames.join('')}`, 'utf16le'),
  }),
)('takes a file that was saved with %s', async (_, file) => {
  expect(await update({ file })).toMatchObject({ error: undefined, sent: [1, 2, 3] });
});

it('is not for the DiveSystem models', () => {
  expect([model, findModel('DiveSystem Orca')].map((each) => supports(each, 'fwupdate'))).toEqual([true, false]);
});

it('sends nothing to a bootloader that is not known', async () => {
  const { error, lines } = await update({ bootloader: 'dsh99' } as object);
  expect(error?.message).toMatch(/not the name of a bootloader.*No firmware was sent/);
  expect(new Set(writesIn(lines).slice(1))).toEqual(new Set(['78']));
});

it('updates a device that was left in its bootloader', async () => {
  expect(await update({ isInBootloader: true } as object)).toMatchObject({ error: undefined, sent: [1, 2, 3] });
});

it('takes a file that an editor has indented and wrapped', async () => {
  const file = Buffer.from(` ${frames.join('').replace(/.{75}/g, '$& \r\n')}`);
  expect(await update({ file })).toMatchObject({ error: undefined, sent: [1, 2, 3] });
});

it('sends a rejected frame again', async () => {
  const outcome = await update({ fault: faultsAt({ [verdictOn(2)]: rejected }) });
  expect(outcome).toMatchObject({ error: undefined, sent: [1, 2, 2, 3], warnings: [{ code: 'retry' }] });
});

it('gives up on a frame that is always rejected', async () => {
  const { error, sent } = await update({
    fault: (data, index) => (index > 2 && data[0] === 6 ? rejected() : [{ data }]),
  });
  expect([error?.message, sent]).toEqual([expect.stringContaining('accepted 0 of 3'), Array(10).fill(1)]);
});

it.each([
  ['timeout', mishaps.lost()],
  ['io', mishaps.disconnect()],
])('stops at %s, and says how far it got', async (code, mishap) => {
  const { error, sent, ofType } = await update({ fault: faultsAt({ [verdictOn(2)]: mishap }) });
  expect(error).toMatchObject({
    code,
    message: expect.stringContaining('accepted 1 of 3 frames'),
    hint: expect.stringContaining('Do not dive'),
  });
  expect(sent).toEqual([1, 2]);
  expect(ofType('progress').at(-1).current).toBeLessThan(10_000);
});

it('does not let a doubled verdict hide a rejection', async () => {
  const twice = (data: Uint8Array) => [{ data }, { data, delay: 80 }];
  const { error } = await update({ fault: faultsAt({ [verdictOn(2)]: twice, [verdictOn(3)]: rejected }) });
  expect(error?.message).toContain('more verdicts');
});
