import { chmodSync, closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { recordBusyHost } from '../../engine/synth/host/busy-host.ts';
import { UsbmonSynth } from '../../engine/synth/host/usbmon-synth.ts';
import { ROOT } from '../root.mjs';
import { type Output, repeatPcap, writeBulkStream, writeHubTraffic } from './traffic.ts';

const HUB_CAPTURE = join(ROOT, '..', 'shared', 'captures', 'usb2-wire', 'hub.pcap');

/** `fact` is what the generator knows of the content, to check an answer against. */
export interface Input {
  path: string;
  fact: number;
}

/** Makes each capture once, in a temporary folder. */
export class Inputs {
  readonly folder: string = mkdtempSync(join(tmpdir(), 'busproof-bench-'));
  readonly hasRealHub: boolean = existsSync(HUB_CAPTURE);
  private readonly made = new Map<string, Input>();

  constructor() {
    chmodSync(this.folder, 0o755);
  }

  /** Its fact is the number of NAKs. */
  hub(packets: number): Input {
    return this.make(`hub-${packets}`, (output) =>
      this.hasRealHub ? repeatPcap(readFileSync(HUB_CAPTURE), packets, output) : writeHubTraffic(packets, output),
    );
  }

  /** Its fact is the sum of the payload bytes, modulo 2^24. */
  bulkStream(dataPackets: number): Input {
    return this.make(`bulk-${dataPackets}`, (output) => writeBulkStream(dataPackets, output));
  }

  /** Its fact is the number of transfers. */
  usbmon(transfers: number): Input {
    return this.make(`usbmon-${transfers}`, (output) => {
      const synth = new UsbmonSynth(output);
      const count = recordBusyHost(synth, transfers);
      synth.finish();
      return count;
    });
  }

  /** Frees the disk of one that is not needed again. */
  discard({ path }: Input): void {
    rmSync(path);
    this.made.delete(path);
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }

  private make(name: string, write: (output: Output) => number): Input {
    const path = join(this.folder, name);
    const known = this.made.get(path);
    if (known) return known;
    const file = openSync(path, 'w', 0o644);
    const input = { path, fact: write((bytes) => writeFileSync(file, bytes)) };
    closeSync(file);
    this.made.set(path, input);
    return input;
  }
}
