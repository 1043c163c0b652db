import type { Pipe } from '../../trace/devices.ts';
import { ROW_MASK } from '../../trace/table.ts';
import {
  splitEndpointType,
  splitHub,
  splitPort,
  splitS,
  tokenAddress,
  tokenEndpoint,
} from '../../trace/usb2-fields.ts';
import { NONE, Pid, Speed, TransferType } from '../../trace/vocabulary.ts';
import type { DecodeContext } from '../decode-context.ts';
import { ENDPOINT_IN } from '../requests.ts';
import { type BusTraffic, Flow, flowKey } from './flow.ts';
import type { TransactionReader } from './transaction-reader.ts';

/** Finds the pipe that a token addresses. */
export class Flows {
  private readonly byPipe = new Map<Pipe, Flow>();

  constructor(private readonly context: DecodeContext) {
    context.devices.listen({
      pipeClosed: (pipe) => {
        const flow = this.byPipe.get(pipe);
        if (flow) flow.isClosed = true;
        this.byPipe.delete(pipe);
      },
      haltCleared: (pipe) => this.byPipe.get(pipe)?.restartToggle(Pid.Data0),
    });
  }

  flowFor(traffic: BusTraffic, read: TransactionReader): Flow {
    const key = flowKey(read.token, read.tokenFields);
    const known = traffic.flows[key];
    if (known !== undefined && !known.isClosed && (read.token !== Pid.Setup || known.isControl)) {
      // The SPLIT before its first token may lie before the start of the recording, or in a gap.
      if (read.split !== NONE && !known.isBehindHub) this.placeBehindHub(known, read.split);
      return known;
    }
    const address = tokenAddress(read.tokenFields);
    const pipe = this.context.devices.pipeFor(traffic.bus.number, address, endpointAddress(read), statedType(read));
    const flow = this.byPipe.get(pipe) ?? this.open(pipe, traffic, read);
    traffic.flows[key] = flow;
    return flow;
  }

  strayPipeFor(traffic: BusTraffic, read: TransactionReader): Pipe {
    return this.context.devices.strayPipe(traffic.bus.number, tokenAddress(read.tokenFields), endpointAddress(read));
  }

  private open(pipe: Pipe, traffic: BusTraffic, read: TransactionReader): Flow {
    const { devices, packets } = this.context.trace;
    const flow = new Flow(pipe, traffic);
    this.byPipe.set(pipe, flow);
    const device = devices[pipe.device as number];
    if (read.split === NONE) {
      device.speed = packets.chunkOf(read.tokenPacket).speed[read.tokenPacket & ROW_MASK];
    } else this.placeBehindHub(flow, read.split);
    // A low-speed device has only control and interrupt endpoints (USB 2.0, 5.6.4 and 5.8.4).
    if (pipe.type === TransferType.Unknown && device.speed === Speed.Low) pipe.type = TransferType.Interrupt;
    // Configuring a device starts its endpoints at DATA0 (USB 2.0, 9.1.1.5).
    const configured = device.configurationChanges.at(-1)?.transfer ?? NONE;
    if (pipe.declaration && configured >= traffic.transfersAtDoubt) flow.expectedPid = Pid.Data0;
    return flow;
  }

  private placeBehindHub(flow: Flow, split: number): void {
    const device = this.context.trace.devices[flow.pipe.device as number];
    // On an isochronous split, S marks the start of the payload instead.
    const isLow = splitS(split) === 1 && splitEndpointType(split) !== TransferType.Isochronous;
    device.speed = isLow ? Speed.Low : Speed.Full;
    device.behind = { hubAddress: splitHub(split), port: splitPort(split) };
    flow.isBehindHub = true;
  }
}

function endpointAddress({ token, tokenFields }: TransactionReader): number {
  return tokenEndpoint(tokenFields) | (token === Pid.In ? ENDPOINT_IN : 0);
}

function statedType({ token, split }: TransactionReader): TransferType {
  if (token === Pid.Setup) return TransferType.Control;
  return split === NONE ? TransferType.Unknown : splitEndpointType(split);
}
