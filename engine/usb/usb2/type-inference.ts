import { NONE, Pid, Speed, TransferType } from '../../trace/vocabulary.ts';
import type { Flow } from './flow.ts';
import type { TransactionReader } from './transaction-reader.ts';

/** How often a sign must be seen, since one lost packet can imitate it. */
const CONVINCING_COUNT = 4;
const MOST_PERIODIC_TOKENS_PER_MICROFRAME = 3;

/** Settles the type of a pipe that no descriptor describes, once its traffic shows it. */
export function inferType(flow: Flow, read: TransactionReader, speed: Speed): void {
  const { frames, bus } = flow.traffic;
  const isNewFrame = frames !== flow.frame;
  flow.tokensInFrame = isNewFrame ? 1 : flow.tokensInFrame + 1;
  flow.frame = frames;
  // A host repeats a NAKed bulk token at once, and an interrupt token only in a later frame.
  if (flow.wasNaked) flow.patientRetries = isNewFrame ? flow.patientRetries + 1 : 0;
  flow.wasNaked = read.handshake === Pid.Nak;
  if (read.handshake !== Pid.None) flow.hasHandshakes = true;
  else if (read.data !== NONE && !read.isDataDamaged && !read.isCutOff) flow.dataWithoutHandshake++;

  const mostPeriodicTokens = speed === Speed.High ? MOST_PERIODIC_TOKENS_PER_MICROFRAME : 1;
  const sawFrames = frames > 0 && bus.frame !== NONE;
  if (read.token === Pid.Ping || read.handshake === Pid.Nyet) flow.pipe.type = TransferType.Bulk;
  else if (flow.patientRetries >= CONVINCING_COUNT) flow.pipe.type = TransferType.Interrupt;
  else if (flow.hasHandshakes && sawFrames && flow.tokensInFrame > mostPeriodicTokens)
    flow.pipe.type = TransferType.Bulk;
  else if (!flow.hasHandshakes && !bus.lacksHandshakes && flow.dataWithoutHandshake >= CONVINCING_COUNT) {
    flow.pipe.type = TransferType.Isochronous;
  }
}
