import type { XmlElement } from '../xml/element.js';

const replies = new WeakMap<object, XmlElement>();

export function rememberReplyXml<Result extends object>(result: Result, reply: XmlElement): Result {
  replies.set(result, reply);
  return result;
}

/** The reply that a call's result was read from. The result itself lacks whatever our XSDs do not declare. */
export function replyXmlOf(result: object): XmlElement {
  const reply = replies.get(result);
  if (!reply) throw new TypeError('This is not the result of a call.');
  return reply;
}
