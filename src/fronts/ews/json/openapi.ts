import type { Contract } from '../../../formats/contract/contract.js';
import type { Field, SchemaType } from '../../../formats/contract/schema-model.js';
import { API_PATH, CONTEXT_HEADERS, JSON_OPERATIONS, VERSION_HEADER } from '../../../formats/json/endpoint.js';

const TYPES = { string: 'string', xml: 'string', number: 'integer', boolean: 'boolean' };

const ERRORS = {
  400: 'The request is not valid, or the rules refuse it.',
  401: 'The credentials are missing or wrong.',
  403: 'The caller lacks the right.',
  404: 'Something that the request names is not there.',
  409: 'The request conflicts with what is stored, or with a limit.',
  413: 'The request is too large.',
  415: 'The Content-Encoding is not gzip or deflate.',
  429: 'The caller is over a rate.',
  500: 'The server failed.',
  503: 'The store cannot serve just now.',
};

const json = (schema: object): object => ({ 'application/json': { schema } });
const reference = (kind: string, name: string): object => ({ $ref: `#/components/${kind}/${name}` });

/** Gathers each named type as it is first used. */
class Schemas {
  readonly byName: Record<string, object> = {};

  of(type: SchemaType): object {
    if (type.kind === 'simple' && !(type.name && type.values.length > 0))
      return { type: TYPES[type.primitive], ...(type.primitive === 'number' && { format: 'int64' }) };
    const name = type.name ?? '';
    if (!(name in this.byName)) {
      // Entered before its fields are read, so that a type may contain itself.
      this.byName[name] = {};
      this.byName[name] = type.kind === 'simple' ? { type: 'string', enum: type.values } : this.object(type.fields);
    }
    return reference('schemas', name);
  }

  private object(fields: readonly Field[]): object {
    const required = fields.filter(({ optional }) => !optional).map(({ name }) => name);
    return {
      type: 'object',
      additionalProperties: false,
      ...(required.length > 0 && { required }),
      properties: Object.fromEntries(fields.map((field) => [field.name, this.property(field)])),
    };
  }

  private property({ type, repeated, documentation: description }: Field): object {
    const schema = this.of(type);
    if (repeated) return { description, type: 'array', items: schema };
    // OpenAPI 3.0 ignores whatever stands beside a reference.
    return '$ref' in schema ? { description, allOf: [schema] } : { description, ...schema };
  }
}

function errorSchema(schemas: Schemas, { model }: Contract): object {
  const typeNamed = (name: string): object => schemas.of(model.types.get(name) as SchemaType);
  return {
    type: 'object',
    required: ['ResponseClass', 'ResponseCode', 'MessageText'],
    properties: {
      ResponseClass: { type: 'string', enum: ['Error'] },
      ResponseCode: typeNamed('m:ResponseCodeType'),
      MessageText: { type: 'string', description: 'The cause.' },
      Field: { type: 'string', description: 'The header or the path of the field at fault, such as Container[0].Id.' },
      BackOffMilliseconds: { type: 'integer', description: 'With 429: how long to wait.' },
      Current: {
        type: 'array',
        items: typeNamed('u:CategoryInstanceType'),
        description: 'With a stale publication: the instances as they are now.',
      },
    },
  };
}

/** `site` is the address under which the API's path lies. */
export function openApi(contract: Contract, site: string): object {
  const schemas = new Schemas();
  const paths = JSON_OPERATIONS.map((name) => {
    const { request, response } = contract.messagesOf(name);
    const post = {
      operationId: name,
      summary: request.documentation,
      parameters: Object.keys(CONTEXT_HEADERS).map((key) => reference('parameters', key)),
      requestBody: { required: true, content: json(schemas.of(request.type)) },
      responses: {
        200: {
          description: response.documentation,
          headers: { [VERSION_HEADER]: reference('headers', VERSION_HEADER) },
          content: json(schemas.of(response.type)),
        },
        ...Object.fromEntries(Object.keys(ERRORS).map((status) => [status, reference('responses', `Error${status}`)])),
      },
    };
    return [`${API_PATH}/${name}`, { post }] as const;
  });
  const retryAfter = { 'Retry-After': { description: 'Seconds to wait.', schema: { type: 'integer' } } };
  const responses = Object.entries(ERRORS).map(
    ([status, description]) =>
      [
        `Error${status}`,
        {
          description,
          ...(status === '429' && { headers: retryAfter }),
          content: json(reference('schemas', 'ErrorReply')),
        },
      ] as const,
  );
  const parameters = Object.entries(CONTEXT_HEADERS).map(
    ([key, header]) => [key, { ...header, in: 'header', schema: { type: 'string' } }] as const,
  );
  const ErrorReply = errorSchema(schemas, contract);
  return {
    openapi: '3.0.3',
    info: {
      title: 'Unified Contact Store',
      version: '1',
      description: 'The SOAP operations as JSON, generated from the same XSDs.',
    },
    servers: [{ url: site }],
    security: [{ basic: [] }, { bearer: [] }],
    paths: Object.fromEntries(paths),
    components: {
      securitySchemes: { basic: { type: 'http', scheme: 'basic' }, bearer: { type: 'http', scheme: 'bearer' } },
      parameters: Object.fromEntries(parameters),
      headers: {
        [VERSION_HEADER]: {
          description: 'After a conditional change: the version and stamp that it left.',
          schema: { type: 'string' },
        },
      },
      responses: Object.fromEntries(responses),
      schemas: { ...schemas.byName, ErrorReply },
    },
  };
}
