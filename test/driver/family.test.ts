import { Observable } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { defineFamily, entryInHand, wholeIndex } from '../../src/driver/index.js';
import { readKey, writeKey } from '../../src/driver/key.js';
import { download, findModel, registerFamily, type Link } from '../../src/index.js';
import { bytes, DiveStreamError } from '../../src/streams/index.js';
import { contractOf, fastForward, virtualLink } from '../../src/testing/index.js';
import { run } from '../support/command.js';
import { sampleDevice } from '../support/kits.js';
import { outcomeOf } from '../support/running.js';

const row = { vendor: 'Example', product: 'Toy', number: 1, transports: ['serial'] };
const download1 = wholeIndex(function* () {
  yield entryInHand(bytes(1, 2), bytes(1));
});
const backend = { policy: { timeout: 1, retries: 0, quiet: 1 }, hint: 'Switch it on.', download: download1 };
const toy: any = { name: 'toy', models: [row], backend, parser: () => undefined };
const refusal = (words: string) =>
  expect.objectContaining({ code: 'invalid-argument', message: expect.stringContaining(words) });

describe('what is no family or model is refused', () => {
  it.each([
    ['name', { name: 'My-Toy' }],
    ['models', { models: [] }],
    ['models', { models: [{ ...row, transports: ['wifi'] }] }],
    ['default number', { defaultNumber: 9 }],
    ['download', { backend: { ...backend, download: () => undefined } }],
    ['policy', { backend: { ...backend, policy: {} } }],
    ['parser', { parser: undefined }],
  ])('for its %s', (words, change) => expect(() => defineFamily({ ...toy, ...change })).toThrow(refusal(words)));

  it('in the registry, as is a name that is taken', () => {
    expect(() => registerFamily(toy)).toThrow(refusal('not a family'));
    expect(() => registerFamily(defineFamily({ ...toy, name: 'petrel' }))).toThrow(refusal('"petrel" is taken'));
    const twin = defineFamily({ ...toy, models: [{ ...row, vendor: 'SHEARWATER', product: 'petrel-2' }] });
    expect(() => registerFamily(twin)).toThrow(refusal('is taken'));
  });

  it.each([undefined, 'Petrel 2', { ...findModel('Petrel 2'), driver: {} }])(
    'in a download: %#',
    async (model: any) => {
      const { emulator } = sampleDevice('petrel', 'native');
      expect((await outcomeOf(download(model, virtualLink(emulator)))).error).toEqual(refusal('not a model'));
      expect(() => contractOf({ model, dives: [bytes(), bytes(), bytes()] } as never)).toThrow(refusal('not a model'));
    },
  );

  it('by the command', async () => {
    const [missing, empty] = await Promise.all(['./none.js', 'rxjs'].map((name) => run('--driver', name, 'list')));
    expect([missing.stderr, empty.stderr]).toEqual([
      expect.stringContaining('Cannot load'),
      expect.stringContaining('no family'),
    ]);
  });
});

it('a backend that yields dives before it identifies its device is told so', async () => {
  const { emulator } = sampleDevice('petrel', 'native');
  const { error } = await outcomeOf(download(defineFamily(toy).defaultModel, virtualLink(emulator)));
  expect(error).toEqual(refusal('job.identify'));
});

it.each([
  ['fails', (cause) => new Observable<never>((subscriber) => subscriber.error(cause))],
  [
    'throws',
    (cause) => {
      throw cause;
    },
  ],
])("a user's link whose write %s gives an io error with its cause, and is opened again", async (_, failing) => {
  const { model, emulator, data } = sampleDevice('petrel', 'native');
  const cause = new RangeError('The plug is out');
  const flaky = (writes: number) => {
    const links = virtualLink(emulator, { scheduler: fastForward() });
    return new Observable<Link>((subscriber) =>
      links.subscribe((link) => {
        const write = link.write.bind(link);
        subscriber.next(Object.assign(link, { write: (packet) => (--writes === 0 ? failing(cause) : write(packet)) }));
      }),
    );
  };
  const { error } = await outcomeOf(download(model, flaky(9)));
  expect([error instanceof DiveStreamError, error.code, error.cause]).toEqual([true, 'io', cause]);
  expect((await outcomeOf(download(model, flaky(9), { reconnect: 1 }))).data).toEqual(data);
});

it('a key is read as it was written by 12d8190, and other text is no key', () => {
  const text = 'petrel-12345-603F360C-1F0A77B2';
  const key = {
    family: 'petrel',
    serial: 12_345,
    fingerprint: bytes(0x60, 0x3f, 0x36, 0x0c),
    digest: bytes(0x1f, 0x0a, 0x77, 0xb2),
  };
  expect([readKey(text), writeKey(key)]).toEqual([key, text]);
  expect(['', 'petrel-12345', 'petrel-x-60-1F0A77B2', 'petrel-1-603-1F0A77B2'].map(readKey)).toEqual(
    Array(4).fill(undefined),
  );
});
