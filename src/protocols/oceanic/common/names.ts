// A device advertises its model number as two letters, then its serial number: `FQ001124` is an i770R.

const lettersOf = (model: number): string => String.fromCharCode(model >> 8, model & 0xff);

export const namePattern = (model: number): RegExp => new RegExp(`^${lettersOf(model)}\\d*$`, 'i');

export const nameOf = (model: number, serial: number): string => lettersOf(model) + String(serial).padStart(6, '0');
