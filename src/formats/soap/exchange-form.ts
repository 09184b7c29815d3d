import { parseXml } from '../../xml/document.js';
import { XmlEditor } from '../../xml/editor.js';
import { attributeOf, childrenNamed, elementsOf, qualifiedName, type XmlElement } from '../../xml/element.js';
import { NS } from '../../xml/namespaces.js';
import { XmlProblem } from '../../xml/problem.js';
import { applyEdits, spansOf } from '../../xml/spans.js';
import type { Field, SchemaModel } from '../contract/schema-model.js';
import { partsOf } from './envelope.js';

// The replies in which Exchange departs from its schema. Microsoft's Managed API reads them by position.

/** In a stream, the children of these elements are in m:, where the schema has t:. */
const PARENTS_OF_MOVED = ['Notifications', 'ErrorSubscriptionIds'];

const CONTENT_TYPE: Field = {
  name: 'ContentType',
  prefix: 'm',
  isAttribute: false,
  optional: true,
  repeated: false,
  documentation: 'The media type of the photo.',
  type: { kind: 'simple', primitive: 'string', values: [] },
};

function withFields(element: Field, change: (fields: readonly Field[]) => Field[]): Field {
  const { type } = element;
  return type.kind === 'simple' ? element : { ...element, type: { ...type, fields: change(type.fields) } };
}

function streamed(element: Field): Field {
  return withFields(element, (fields) =>
    fields
      .filter(({ name }) => name !== 'Watermark')
      .map((field) => streamed(PARENTS_OF_MOVED.includes(element.name) ? { ...field, prefix: 'm' } : field)),
  );
}

/** The response elements that Exchange writes otherwise than its schema says, by name, as it writes them. */
export function exchangeResponses(model: SchemaModel): ReadonlyMap<string, Field> {
  const bareMessage = model.types.get('m:ResponseMessageType');
  if (!bareMessage) throw new Error('The schema has no ResponseMessageType.');
  const responses = [
    streamed(model.element('m:GetStreamingEventsResponse')),
    { ...model.element('m:SetUserPhotoResponse'), type: bareMessage },
    withFields(model.element('m:GetUserPhotoResponse'), (fields) => [...fields, CONTENT_TYPE]),
  ];
  return new Map(responses.map((response) => [response.name, response]));
}

function edited(text: string, edit: (editor: XmlEditor, response: XmlElement) => void): string {
  const editor = new XmlEditor(text);
  const { content } = partsOf(editor.root);
  if (content) edit(editor, content);
  return editor.toString();
}

function withResponseMessages(text: string): string {
  const root = parseXml(text);
  const { content } = partsOf(root);
  const [span, responseClass] = [content && spansOf(text, root).get(content), attributeOf(content, 'ResponseClass')];
  if (content?.name !== 'SetUserPhotoResponse' || !span || responseClass === undefined || span.contentEnd === span.end)
    return text;
  const start = `<w:SetUserPhotoResponse xmlns:w="${NS.m}"><w:ResponseMessages><w:GetUserPhotoResponseMessage`;
  const end =
    `<w:HasChanged>${responseClass !== 'Error'}</w:HasChanged>` +
    '</w:GetUserPhotoResponseMessage></w:ResponseMessages></w:SetUserPhotoResponse>';
  return applyEdits(text, [
    { start: span.start, end: span.start + 1 + qualifiedName(content).length, text: start },
    { start: span.contentEnd, end: span.end, text: end },
  ]);
}

const TO_SCHEMA_FORM = new Map<string, (text: string) => string>(
  Object.entries({
    GetStreamingEventsResponse: (text: string) =>
      edited(text, (editor, response) => {
        const parents = [...elementsOf(response)].filter(({ name }) => PARENTS_OF_MOVED.includes(name));
        for (const child of parents.flatMap(({ children }) => children))
          if (child.namespace === NS.m) editor.setNamespace(child, NS.t);
      }),
    SetUserPhotoResponse: withResponseMessages,
    GetUserPhotoResponse: (text: string) =>
      edited(text, (editor, response) => {
        for (const child of childrenNamed(response, NS.m, CONTENT_TYPE.name)) editor.remove(child);
      }),
  }),
);

export const hasTwoForms = (response: string): boolean => TO_SCHEMA_FORM.has(response);

/** An envelope whose Body holds `response`, as the schema has it. Text that needs no change is returned as it is. */
export function inSchemaForm(text: string, response: string): string {
  try {
    return TO_SCHEMA_FORM.get(response)?.(text) ?? text;
  } catch (error) {
    if (error instanceof XmlProblem) return text;
    throw error;
  }
}
