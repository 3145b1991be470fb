import { isFilled } from '../../../driver/index.js';

/** Whether these are bytes that a cable might add behind an answer, or none. */
export const isPadding = (surplus: Uint8Array): boolean => isFilled(surplus, 0x00) || isFilled(surplus, 0xff);
