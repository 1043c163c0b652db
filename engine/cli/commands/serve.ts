import { createJSONRPCErrorResponse, JSONRPCErrorCode, JSONRPCErrorException, JSONRPCServer } from 'json-rpc-2.0';
import { messageOf } from '../../common/errors.ts';
import { linesOf } from '../../common/lines.ts';
import { ExitStatus } from '../exit-status.ts';
import { interruption } from '../interrupt.ts';
import { Automation } from '../serve/automation.ts';
import { Sender } from '../serve/sender.ts';

/** The first of the codes that JSON-RPC leaves to the application. */
const OPERATION_FAILED = -32000;

export async function serve(): Promise<ExitStatus> {
  const ending = interruption();
  const sender = new Sender((error) => ending.abort(error));
  const automation = new Automation((method, params) => sender.send({ jsonrpc: '2.0', method, params }));
  const server = new JSONRPCServer({ errorListener: () => {} });
  server.mapErrorToJSONRPCErrorResponse = (id, error) =>
    createJSONRPCErrorResponse(
      id,
      error instanceof JSONRPCErrorException ? error.code : OPERATION_FAILED,
      messageOf(error),
    );
  for (const [name, method] of Object.entries(automation.methods)) server.addMethod(name, method);

  const answerAll = async (): Promise<void> => {
    const unanswered = new Set<Promise<unknown>>();
    for await (const line of linesOf(process.stdin)) {
      if (line.trim() === '') continue;
      const answered: Promise<unknown> = respond(server, line)
        .then((response) => response && sender.send(response))
        .then(() => unanswered.delete(answered));
      unanswered.add(answered);
    }
    await Promise.all(unanswered);
  };
  await Promise.race([answerAll(), new Promise((resolve) => ending.signal.addEventListener('abort', resolve))]);
  await automation.close();
  await sender.flush();
  return ending.signal.aborted ? ExitStatus.Error : ExitStatus.Success;
}

/** Notifications get no response. */
async function respond(server: JSONRPCServer, line: string): Promise<object | null> {
  let message: unknown;
  try {
    message = JSON.parse(line);
  } catch {
    return createJSONRPCErrorResponse(null, JSONRPCErrorCode.ParseError, 'Parse error');
  }
  if (!Array.isArray(message) || message.length === 0) return respondToOne(server, message);
  // The library would answer a batch of one with a bare response.
  const responses = (await Promise.all(message.map((one) => respondToOne(server, one)))).filter((one) => one !== null);
  return responses.length > 0 ? responses : null;
}

async function respondToOne(server: JSONRPCServer, request: unknown): Promise<object | null> {
  if (typeof (request as { method?: unknown } | null)?.method === 'string') return server.receive(request as never);
  return createJSONRPCErrorResponse(null, JSONRPCErrorCode.InvalidRequest, 'Invalid Request');
}
