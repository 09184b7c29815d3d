import type { Call } from '../../core/calls/call.js';
import type { Preview } from '../../domain/effect.js';
import type { Reply } from '../../formats/soap/reply.js';
import type { XmlProblem } from '../../xml/problem.js';
import type { HttpCall } from '../http/http-call.js';

/** What the console needs of the EWS front. It is injected, since one front may not import another. */
export interface OperationServices {
  soapService(): Promise<{
    answer(call: HttpCall): Promise<Reply>;
    problemIn(envelope: string): XmlProblem | undefined;
    preview(call: Call, message: Pick<HttpCall, 'body' | 'headers'>): Promise<Preview>;
  }>;
  jsonService(): Promise<{ answer(operation: string, call: HttpCall): Promise<Reply> }>;
}
