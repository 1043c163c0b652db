import { faultyDriveSample, keyboardSample, serialToggleSample } from './usb2/samples.ts';
import { lostCreditsSample, superSpeedDriveSample } from './usb3/samples.ts';

export interface Sample {
  fileName: string;
  title: string;
  description: string;
  build(): Uint8Array;
}

/** The synthesized captures that ship with the app. The first one opens on `npm start`. */
export const SAMPLES: readonly Sample[] = [
  {
    fileName: 'flash-drive.pcapng',
    title: 'Flash drive with a firmware bug',
    description: 'High speed. A read past the last block is stalled, and the next status carries the wrong tag.',
    build: faultyDriveSample,
  },
  {
    fileName: 'serial-adapter.pcapng',
    title: 'Serial adapter that loses a reply',
    description: 'Full speed. One reply has the wrong data toggle, so the host acknowledges it and drops it.',
    build: serialToggleSample,
  },
  {
    fileName: 'keyboard.pcapng',
    title: 'Healthy keyboard',
    description: 'Full speed. An enumeration and a typed word, with nothing wrong.',
    build: keyboardSample,
  },
  {
    fileName: 'superspeed-drive.pcapng',
    title: 'Healthy SuperSpeed drive',
    description: 'USB 3 link. Training, enumeration, bulk bursts with NRDY and ERDY, and entry to and exit from U1.',
    build: superSpeedDriveSample,
  },
  {
    fileName: 'superspeed-credits.csv',
    title: 'SuperSpeed link that runs out of credits',
    description: 'A scrambled PIPE symbol dump. The device keeps its header credits, and the host sends on regardless.',
    build: lostCreditsSample,
  },
];
