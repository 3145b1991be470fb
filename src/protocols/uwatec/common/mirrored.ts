const MIRRORED = Uint8Array.from({ length: 256 }, (_, value) =>
  parseInt(value.toString(2).padStart(8, '0').split('').reverse().join(''), 2),
);

/** The Aladin and the Memomouse send the highest bit of a byte first, and a serial port takes it for the lowest. */
export const mirrored = (data: Uint8Array): Uint8Array => data.map((value) => MIRRORED[value]!);
