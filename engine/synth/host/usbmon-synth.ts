import { encodeUsbmon, type UsbmonEvent } from '../../capture/host/usbmon-encoder.ts';
import { USBMON_LINK_TYPE } from '../../capture/host/usbmon-layout.ts';
import { PcapngWriter } from '../../capture/pcap/pcapng-writer.ts';
import { encodeSetup, type Setup } from '../../trace/setup.ts';
import { addNanoseconds } from '../../trace/trace-time.ts';
import { TransferType } from '../../trace/vocabulary.ts';
import { ENDPOINT_IN } from '../../usb/requests.ts';

const START_SECONDS = 1_700_000_000;
const RECORD_SPACING_US = 20;

interface HostRequest {
  /** 1 by default. */
  bus?: number;
  address: number;
  endpointAddress: number;
  type: TransferType;
  setup?: Setup;
  /** What is sent, or what the device will answer. */
  data?: Uint8Array;
  /** Bytes asked for; by default wLength, or the length of `data`. */
  requested?: number;
  /** Keeps only this many bytes of `data`, as a snapshot length does. */
  captured?: number;
  frames?: UsbmonEvent['frames'];
  /** The kernel reuses ids; by default each request has its own. */
  id?: number;
}

/** Streams a pcapng file as Linux's usbmon records it. Leaving out `submit` or `complete` makes an unpaired record. */
export class UsbmonSynth {
  private readonly writer: PcapngWriter;
  private time = { seconds: START_SECONDS, nanoseconds: 0 };
  private lastId = 0;

  /** `output` must be done with the bytes when it returns. */
  constructor(output: (bytes: Uint8Array) => void) {
    this.writer = new PcapngWriter(output, 1000);
    this.writer.interfaceFor(USBMON_LINK_TYPE, 0);
  }

  wait(microseconds: number): void {
    this.time = addNanoseconds(this.time, microseconds * 1000);
  }

  /** Returns the request with its id, for `complete`. */
  submit(request: HostRequest): HostRequest {
    const submitted = { ...request, id: request.id ?? ++this.lastId };
    const { requested, setup, data } = request;
    this.record(submitted, undefined, requested ?? setup?.wLength ?? data?.length ?? 0);
    return submitted;
  }

  complete(request: HostRequest, errno = 0, length: number = request.data?.length ?? 0): void {
    this.record(request, errno, length);
  }

  transfer(request: HostRequest, errno = 0): void {
    this.complete(this.submit(request), errno);
  }

  control(address: number, setup: Setup, data?: Uint8Array, errno = 0): void {
    const endpointAddress = setup.bmRequestType & ENDPOINT_IN;
    this.transfer({ address, endpointAddress, type: TransferType.Control, setup, data }, errno);
  }

  finish(): void {
    this.writer.flush();
  }

  private record(request: HostRequest, errno: number | undefined, length: number): void {
    const { id = ++this.lastId, bus = 1, address, endpointAddress, type, frames, captured } = request;
    const isSubmission = errno === undefined;
    const setup = isSubmission && request.setup ? encodeSetup(request.setup) : undefined;
    const carriesData = isSubmission !== ((endpointAddress & ENDPOINT_IN) !== 0);
    const data = carriesData ? request.data?.subarray(0, captured) : undefined;
    const { time } = this;
    const record = encodeUsbmon({ time, id, bus, address, endpointAddress, type, errno, length, setup, data, frames });
    this.writer.frame(USBMON_LINK_TYPE, 0, time, record);
    this.wait(RECORD_SPACING_US);
  }
}

/** A small capture in memory. */
export function usbmonCapture(build: (synth: UsbmonSynth) => void): Uint8Array {
  const pieces: Buffer[] = [];
  const synth = new UsbmonSynth((bytes) => pieces.push(Buffer.from(bytes)));
  build(synth);
  synth.finish();
  return Buffer.concat(pieces);
}
