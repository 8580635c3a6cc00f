import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';

/** Operations refer to the components under this name, so that each component is compiled once. */
const DOCUMENT_ID = 'openapi';

/** The OpenAPI document. Every answer that a test receives is checked against it. */
export class Contract {
  ajv = addFormats(new Ajv({ strict: false, inlineRefs: false, code: { optimize: false } }));
  validators = new Map();

  constructor(document) {
    this.document = document;
    this.ajv.addSchema(toJsonSchema({ components: document.components }), DOCUMENT_ID);
    this.operations = Object.entries(document.paths).flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, operation]) => ({
        ...operation,
        path,
        method: method.toUpperCase(),
        pattern: new RegExp(`^${path.replace(/\{\w+\}/g, '[^/]+')}$`),
      })),
    );
  }

  check(method, url, status, body) {
    const path = url.split('?')[0];
    const matching = this.operations.filter(
      (candidate) => candidate.method === method && candidate.pattern.test(path),
    );
    const operation = matching.find((candidate) => candidate.path === path) ?? matching[0];
    if (!operation || (typeof body === 'string' && body.startsWith('<!doctype'))) return;
    const { responses } = operation;
    const key = [String(status), `${String(status)[0]}XX`, ...(status >= 400 ? ['default'] : [])].find(
      (k) => responses[k],
    );
    if (!key) throw new Error(`${method} ${path} answered ${status}, which OpenAPI does not list`);
    const schema = responses[key].content?.['application/json']?.schema;
    if (!schema) {
      if (typeof body === 'object')
        throw new Error(`${method} ${path} has a body that OpenAPI does not describe`);
      return;
    }
    const id = `${operation.operationId} ${key}`;
    if (!this.validators.has(id)) this.validators.set(id, this.ajv.compile(toJsonSchema(schema)));
    const validate = this.validators.get(id);
    if (!validate(body)) {
      throw new Error(
        `${method} ${path} broke its schema: ${this.ajv.errorsText(validate.errors)}\n${JSON.stringify(body)}`,
      );
    }
  }
}

/** OpenAPI 3.0 spells "or null" in a way that JSON Schema does not know. */
function toJsonSchema(schema) {
  return JSON.parse(JSON.stringify(schema), (key, value) => {
    if (key === '$ref') return DOCUMENT_ID + value;
    return value?.nullable === true
      ? { anyOf: [{ type: 'null' }, { ...value, nullable: undefined }] }
      : value;
  });
}
