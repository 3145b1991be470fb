import { createCipheriv } from 'node:crypto';
import { bigEndian, bytes, fromHex, slices, toHex } from '../../../../src/streams/bytes/bytes.js';
import { be32, le16 } from '../../../support/building.js';
import { Dice } from '../../../support/dice.js';

function checksum(data: Uint8Array) {
  const sum = data.reduce((total, value) => total + value, 0);
  const weighted = data.reduce((total, value, at) => total + value * (data.length - at), 0);
  return [...le16(sum), ...le16(weighted)];
}

export const image = () => new Dice('image').bytes(0x1e000);

export function imageFile(plain = image()) {
  const vector = new Dice('vector').bytes(16);
  const encrypted = createCipheriv('aes-128-cfb', fromHex('F1E9B030456FBE55FFE7F831136CF2FE'), vector).update(plain);
  const lines = [...slices(bytes(vector, encrypted, checksum(plain)), 16)];
  return new TextEncoder().encode(
    lines.map((data, index) => `:${toHex(bytes(bigEndian(16 * index, 3), data))}\r\n`).join(''),
  );
}

export function part(type: number, size: number, version = [1, 6, 2, 0]) {
  const dice = new Dice(`part ${type}`);
  return bytes(be32(size), type, dice.bytes(7), version, dice.bytes(size + 4));
}

export const partsFile = (...parts: Uint8Array[]) => bytes(...parts, checksum(bytes(...parts)));
