/** A version as the devices give it, so that versions compare as numbers. */
export const firmwareVersion = (major: number, minor: number): number => (major << 8) | minor;

export const firmwareText = (version: number): string => `${version >> 8}.${String(version & 0xff).padStart(2, '0')}`;
