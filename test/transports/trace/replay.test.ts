import { describe, expect, it } from 'vitest';
import { download, dump, LOG_LIMITS, repeatLog, replay } from '../../../src/index.js';
import { slices } from '../../../src/streams/bytes/bytes.js';
import { faultsAt, mishaps } from '../../../src/testing/index.js';
import { traceOf } from '../../support/fixtures.js';
import { sampleDevice } from '../../support/kits.js';
import { bench, downloadFrom, outcomeOf } from '../../support/running.js';

const { model, data, emulator } = sampleDevice('iconhd', 'ring');
const log = traceOf('iconhd', 'ring');
const lines = log.trimEnd().split('\n');
const repeated = (source, options = {}) => outcomeOf(repeatLog(source, { model, ...options }).events);

/** The traffic alone, with each line laid out anew. */
const restyled = (layout: (message: string, ms: number) => string) =>
  lines.flatMap((line) => {
    const [, seconds, message] = /\[(.*)\] INFO: (.*)/.exec(line) ?? [];
    return message ? layout(message, Math.round(Number(seconds) * 1000)) : [];
  });
const submersion = restyled(
  (message, ms) => `[${new Date(1.7e12 + ms).toISOString().slice(0, -1)}] [LDC] [INFO] ${message}`,
);
const divingLog = restyled((message, ms) => `00:00:${String(ms).padStart(3, '0')}   INFO: ${message}`);
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

describe('a log as people save it', () => {
  it.each(
    Object.entries({
      'with CRLF': log.replaceAll('\n', '\r\n'),
      'with CR': log.replaceAll('\n', '\r'),
      'with a byte-order mark': Buffer.from(`\ufeff${log}`),
      'as UTF-16': utf16(`\ufeff${log.replaceAll('\n', '\r\n')}`),
      'as UTF-16 with no mark': utf16(log),
      'as big-endian UTF-16': utf16(`\ufeff${log}`).swap16(),
      'in pieces of 7 bytes': [...slices(utf16(`\ufeff${log.replaceAll('\n', '\r\n')}`), 7)],
      'with a decimal comma': log.replace(/^\[(\d+)\./gm, '[$1,'),
      'with no times': log.replace(/^\[.*?\] /gm, ''),
      'with no-break spaces': log.replaceAll(' ', '\u00a0'),
      'in lower case': log.toLowerCase(),
      'in upper case': log.toUpperCase(),
      'quoted, in a code fence': `Here it is:\n\n> \`\`\`\n${log.replace(/^/gm, '> ')}\`\`\`\nThanks`,
      'with comments': log.replace(/data=AA$/gm, 'data=AA  <- ack'),
      'with no line breaks': log.replaceAll('\n', ''),
      'with neither line breaks nor times': log.replace(/^\[.*?\] /gm, '').replaceAll('\n', ''),
      'with debugging dumps': log.replace(
        /^.*Read: (.*)$/gm,
        '$&\nDEBUG: Version: $1\nINFO: Ioctl read: size=1, data=00',
      ),
      "from Subsurface's fork": restyled((message) => `INFO: ${message.replace(/^(Read|Write)/, 'Custom $1')}`).join(
        '\n',
      ),
      'from Subsurface mobile': `---------- subsurface.log ----------\nINFO: 10:00:01 packet SEND c267\n---------- libdivecomputer.log ----------\n${log}---------- finish ----------`,
      'from version 0.4': log
        .replace('Purge: direction=3', 'Flush: queue=3, input=0, output=0')
        .replace('Puck Pro)', 'Puck Pro, COM3)'),
      'from Submersion': submersion.join('\n'),
      'from Submersion, newest first': submersion.toReversed().join('\n'),
      'from Diving Log': divingLog.join('\r\n'),
      'from Diving Log, with no line breaks': divingLog.join(''),
      'from libdc-swift': restyled(
        (message) => `[C][libdc:INFO] /My Code/iostream.c:1 dc_iostream_read(): ${message}`,
      ).join('\n'),
      "in a maintainer's shorthand": restyled((message) =>
        message.replace(/^(W|R)(?:rite|ead): .*data=(.*)/, (_, kind, hex) => `${kind}: ${hex.replace(/../g, '$& ')}`),
      ).join('\n'),
      'twice over': log + log,
    }),
  )('%s gives the same dives', async (_, source) => {
    expect(await repeated(source, { strict: true })).toMatchObject({ data, error: undefined, warnings: [] });
  });

  it('names its device and its date', async () => {
    const fromDivingLog = `Start download (Serial): Mares Puck Pro\n${divingLog.join('\n')}`;
    expect((await repeated(fromDivingLog, { model: undefined })).data).toEqual(data);
    expect((await repeated(log, { model: undefined })).dives[0].record.downloadedAt).toBe('2026-01-01T00:00:00.074Z');
    expect(() => repeatLog(divingLog.join('\n'))).toThrow('does not say which device');
  });
});

describe('a strict replay', () => {
  const strictly = (text: string) => outcomeOf(download(model, replay(text)));
  const place = lines.findLastIndex((line) => line.includes('Write: size=8'));

  it('names the first line that differs', async () => {
    const { error } = await strictly(lines.with(place, lines[place].replace('data=00', 'data=01')).join('\n'));
    expect(error?.message).toContain(
      `at line ${place + 1}: it sent 00FF030000010000 where the log has 01FF030000010000`,
    );
  });

  it('fails if some of the log is left over', async () => {
    expect((await strictly(`${log}INFO: Write: size=1, data=00\n`)).error?.message).toContain(
      `goes on at line ${lines.length + 1}`,
    );
  });

  it('does not pad a dump that was cut', async () => {
    const outcome = await strictly(lines.with(place + 1, lines[place + 1].slice(0, 100)).join('\n'));
    expect([outcome.data, outcome.error?.message]).toEqual([
      data,
      expect.stringContaining(`cut at line ${place + 2}: it announces 256 bytes`),
    ]);
  });
});

describe('a log of an older driver', () => {
  it('is looked up by request, with a warning that names the line', async () => {
    const extra = 'INFO: Write: size=2, data=B316\nINFO: Read: size=1, data=AA';
    const outcome = await repeated(lines.toSpliced(12, 0, extra).join('\n'));
    expect(outcome).toMatchObject({
      data,
      error: undefined,
      warnings: [{ code: 'replay', message: expect.stringContaining('line 13') }],
    });
  });

  it("never answers with another dive's block, and does without a value that was not asked for", async () => {
    const petrel = sampleDevice('petrel', 'native');
    const whole = (await downloadFrom(petrel.model, petrel.emulator)).lines.join('\n').replace('228060', '228050');
    expect((await repeated(whole)).data).toEqual(petrel.data);
    const blocks = [...whole.matchAll(/^.*Write: .*3602C0\n(.*Read.*\n)+/gm)];
    const { index, 0: text } = blocks[2];
    const outcome = await repeated(whole.slice(0, index) + whole.slice(index + text.length));
    expect([outcome.data, outcome.error?.message]).toEqual([
      [petrel.data[0], petrel.data[2]],
      expect.stringContaining('the log has no answer'),
    ]);
  });
});

describe('a recorded failure replays as that failure', () => {
  it.each([
    ['timeout', (answer, index) => (index < 10 ? [{ data: answer }] : [])],
    ['protocol', (answer, index) => [{ data: index < 10 || answer.length === 1 ? answer : answer.with(-1, 0) }]],
    ['io', faultsAt({ 10: mishaps.disconnect() })],
  ])('%s', async (code, fault) => {
    const recorded = await downloadFrom(model, emulator, {}, { fault });
    expect(recorded.error?.code).toBe(code);
    expect(await repeated(recorded.lines.join('\n'))).toMatchObject({ data: data.slice(0, 1), error: { code } });
  });

  it('also where the reference gave up at once, and said goodbye', async () => {
    const trace = traceOf('ostc3', 'compact-index');
    const failed = `${trace.slice(0, trace.lastIndexOf('Write: size=1, data=66') + 23)}INFO: Read: size=0, data=\nERROR: Failed.\nINFO: Write: size=1, data=FF\nERROR: Timeout\n`;
    const { data: dives, error } = await repeated(failed);
    expect([dives.length, error?.code]).toEqual([2, 'timeout']);
  });

  it("while the reference's own retry replays as a success", async () => {
    const retry =
      'INFO: Write: size=2, data=E742\nINFO: Read: size=0, data=\nINFO: Sleep: value=1000\nINFO: Purge: direction=1';
    const place = lines.findLastIndex((line) => line.includes('data=E742'));
    expect(await repeated(lines.toSpliced(place, 0, retry).join('\n'), { strict: true })).toMatchObject({
      data,
      error: undefined,
    });
  });
});

it('repeats a dump', async () => {
  const { transport, lines: recorded } = bench(emulator, { chunkSize: 256 });
  const [memory] = (await outcomeOf(dump(model, transport))).ofType('memory');
  const { operation, events } = repeatLog(recorded.join('\n'));
  expect([operation, Buffer.compare((await outcomeOf(events)).ofType('memory')[0].data, memory.data)]).toEqual([
    'dump',
    0,
  ]);
});

it('refuses what is no log, and a line past the limit', () => {
  expect(() => repeatLog('<device></device>')).toThrow(
    expect.objectContaining({ code: 'data-format', hint: expect.stringContaining('-l FILE') }),
  );
  const endless = Array.from({ length: LOG_LIMITS.line / 2 ** 20 + 1 }, () => 'x'.repeat(2 ** 20));
  expect(() => repeatLog(endless)).toThrow('past the limit');
});
