import { asyncScheduler, defer } from 'rxjs';
import { bytes, type UnsharedBytes } from '../../streams/bytes/bytes.js';
import { DiveStreamError } from '../../streams/errors.js';
import { ofKind, type Link, type Transport, type UsbId } from '../../streams/wire/link.js';
import { action } from '../common/action.js';
import { Lifeline } from '../common/lifeline.js';
import { cannotOpen, PLUGGED_IN_HINT, usbIdText } from '../usb/usb-id.js';
import { browserApi, bytesIn, listenUntilClosed, type WebEventTarget } from './platform.js';

/** The part of WebHID's `HIDDevice` that is used. */
export interface WebHidDevice extends UsbId, WebEventTarget {
  readonly opened: boolean;
  readonly collections?: readonly { outputReports?: readonly unknown[] }[];
  open(): Promise<unknown>;
  close(): Promise<unknown>;
  sendReport(reportId: number, data: UnsharedBytes): Promise<unknown>;
}

interface InputReport {
  reportId: number;
  data: DataView;
}

/** The chooser gives every interface of a device, and only such a one can carry a conversation. */
export const takesReports = ({ collections = [] }: WebHidDevice): boolean =>
  collections.some(({ outputReports = [] }) => outputReports.length > 0);

/** WebHID keeps the id apart. On a link it leads the report, except that one which arrives with no id has none. */
const packetOf = ({ reportId, data }: InputReport): Uint8Array => bytes(reportId ? [reportId] : [], bytesIn(data));

async function linkTo(device: WebHidDevice, line: Lifeline): Promise<Link> {
  if (device.opened) throw new DiveStreamError('no-access', `${line.name} is already in use`);
  listenUntilClosed(line, device, 'inputreport', (report: InputReport) => line.deliver(packetOf(report)));
  const hid = browserApi<WebEventTarget>('hid');
  const onDisconnect = (gone: { device: unknown }): unknown => gone.device === device && line.lose('it was unplugged');
  if (hid) listenUntilClosed(line, hid, 'disconnect', onDisconnect);

  const opening = device.open();
  line.onClose(() => opening.then(() => device.close()));
  await line.attempt(() => opening).catch((cause: unknown) => Promise.reject(cannotOpen(line.name, cause)));
  return {
    kind: 'usbhid',
    name: line.name,
    scheduler: asyncScheduler,
    incoming: line.incoming,
    write: (report) => action(() => line.call('writing', () => device.sendReport(report[0]!, report.slice(1)))),
    close: line.close,
  };
}

/** A device that WebHID has granted. */
export const webHid = (device: WebHidDevice): Transport =>
  ofKind(
    'usbhid',
    defer(() => {
      const line = new Lifeline(`HID device ${usbIdText(device)}`, PLUGGED_IN_HINT);
      return line.open(() => linkTo(device, line));
    }),
  );
