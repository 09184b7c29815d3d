import type { Preview } from '../contacts/effect.js';
import type { Call } from '../service/call.js';
import type { HttpCall } from '../service/received.js';
import type { Reply } from '../soap/reply.js';
import type { XmlProblem } from '../xml/problem.js';

/** What the console needs of the front that serves Exchange's operations. The server hands it in. */
export interface OperationServices {
  soapService(): Promise<{
    answer(call: HttpCall): Promise<Reply>;
    problemIn(envelope: string): XmlProblem | undefined;
    preview(call: Call, message: Pick<HttpCall, 'body' | 'headers'>): Promise<Preview>;
  }>;
  jsonService(): Promise<{ answer(operation: string, call: HttpCall): Promise<Reply> }>;
}
