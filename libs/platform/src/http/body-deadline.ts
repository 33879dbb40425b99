import type { IncomingMessage, ServerResponse } from 'node:http';

/** Node has one deadline for all of a server's requests, so that is the longest. */
export const LONGEST_UPLOAD_MS = 12 * 3_600_000;
const LONGEST_BODY_MS = 10 * 60_000;

const mayBeSlow = new WeakSet<IncomingMessage>();

/** For a file of gigabytes. It holds until the request is answered. */
export function allowSlowBody(request: IncomingMessage): void {
  mayBeSlow.add(request);
}

/** Ends the connection of a caller that keeps it by never finishing a body. */
export function limitBodyTime(request: IncomingMessage, response: ServerResponse): void {
  const { headers, socket } = request;
  if (!headers['transfer-encoding'] && !Number(headers['content-length'])) return;
  const deadline = setTimeout(() => {
    if (mayBeSlow.has(request) && !response.headersSent) deadline.refresh();
    else if (!request.complete) socket.destroy();
  }, LONGEST_BODY_MS).unref();
  request.once('close', () => clearTimeout(deadline));
}
