import { bigEndian, bitsOf, framer, protocolError, u16be, type Framer, type Progress } from '../../../driver/index.js';

export const SCREEN = { width: 320, height: 240 } as const;
const PIXELS = SCREEN.width * SCREEN.height;

/** `raw` is the device's own runs. The others are rows from the top: big-endian RGB565, or a byte for each colour. */
export type ScreenFormat = 'raw' | 'rgb16' | 'rgb24';

const CHANNEL_MASKS = [0xf800, 0x07e0, 0x001f];

const PIXEL_FORMATS = {
  rgb16: (colour: number): number[] => bigEndian(colour, 2),
  rgb24: (colour: number): number[] =>
    CHANNEL_MASKS.map((mask) => Math.floor((255 * bitsOf(colour, mask)) / bitsOf(mask, mask))),
};

export const SCREEN_FORMATS: readonly string[] = ['raw', ...Object.keys(PIXEL_FORMATS)];

/** The first byte of a run tells its length, and that it is black, white, or of the colour in two more bytes. */
function runOf(first: number): { size: number; pixels: number; colour?: number } {
  if (first < 0x80) return { size: 1, pixels: first + 1, colour: 0x0000 };
  const pixels = (first & 0x3f) + 1;
  return first >= 0xc0 ? { size: 1, pixels, colour: 0xffff } : { size: 3, pixels };
}

/** Frames the runs that fill one screen. */
export const screenful = (progress: Progress): Framer =>
  framer(() => {
    let [size, pixels] = [0, 0];
    return (unread) => {
      const data = unread.peek();
      while (pixels < PIXELS && size < data.length) {
        const run = runOf(data[size]!);
        size += run.size;
        pixels += run.pixels;
      }
      if (pixels > PIXELS) throw protocolError(`expected ${PIXELS} pixels but got ${pixels}`);
      progress.report(pixels, PIXELS);
      return pixels === PIXELS && size <= data.length ? unread.take(size) : undefined;
    };
  });

/** The runs go down the columns, from the left. */
export function pictureOf(runs: Uint8Array, format: ScreenFormat): Uint8Array {
  if (format === 'raw') return runs;
  const encode = PIXEL_FORMATS[format];
  const picture = new Uint8Array(PIXELS * encode(0).length);
  for (let at = 0, drawn = 0; at < runs.length;) {
    const { size, pixels, colour = u16be(runs, at + 1) } = runOf(runs[at]!);
    const pixel = encode(colour);
    for (const end = drawn + pixels; drawn < end; drawn++) {
      const [column, row] = [Math.floor(drawn / SCREEN.height), drawn % SCREEN.height];
      picture.set(pixel, (row * SCREEN.width + column) * pixel.length);
    }
    at += size;
  }
  return picture;
}
