import { afterEach, expect, it, vi } from 'vitest';
import { groupRemedy } from '../../../src/transports/common/linux-access.js';

afterEach(() => void vi.restoreAllMocks());

it.runIf(process.platform === 'linux')('names the group to join, unless the process is in it or there is none', () => {
  vi.spyOn(process, 'getgroups').mockReturnValue([]);
  expect(groupRemedy()).toMatch(/usermod -aG (dialout|uucp) |joined the group "(dialout|uucp)"/);
  expect(groupRemedy('/dev/null')).toMatch(/setfacl .* \/dev\/null$/);
  vi.spyOn(process, 'getgroups').mockReturnValue(Array.from({ length: 1000 }, (_, id) => id));
  expect(groupRemedy()).toBeUndefined();
});
