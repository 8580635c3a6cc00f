/** What a program written against one OpenAPI document would trip over in another. Adding is always allowed. */

const UPPER_BOUNDS = ['maximum', 'maxLength', 'maxItems'];
const LOWER_BOUNDS = ['minimum', 'minLength', 'minItems'];

class Comparison {
  readonly found = [];
  private readonly compared = new Set();

  constructor(
    readonly was,
    readonly now,
  ) {}

  operation(at, was, now) {
    if (!now) return void this.found.push(`${at} is gone`);
    if (was['x-access'] !== now['x-access'] && now['x-access'] !== 'public')
      this.found.push(`${at} has another access rule`);
    this.schema(at, 'request', asObject(was.parameters), asObject(now.parameters));
    if (now.requestBody?.required && !was.requestBody?.required) this.found.push(`${at} now needs a body`);
    this.content(`${at} body`, 'request', was.requestBody, now.requestBody);
    for (const [status, answer] of Object.entries(was.responses)) {
      if (now.responses[status]) this.content(`${at} ${status}`, 'answer', answer, now.responses[status]);
      else this.found.push(`${at} ${status} is gone`);
    }
  }

  content(at, way, was, now) {
    for (const [type, { schema }] of Object.entries(was?.content ?? {})) {
      if (now?.content?.[type]) this.schema(at, way, schema, now.content[type].schema);
      else this.found.push(`${at} as ${type} is gone`);
    }
  }

  /** A request may only take more than it did, and an answer may only promise more. */
  schema(at, way, wasGiven = {}, nowGiven = {}) {
    const pair = JSON.stringify([way, wasGiven, nowGiven]);
    if (wasGiven.$ref && this.compared.has(pair)) return;
    this.compared.add(pair);
    const [was, now] = [resolve(this.was, wasGiven), resolve(this.now, nowGiven)];
    const [narrow, wide] = way === 'request' ? [was, now] : [now, was];
    const complain = (what) => this.found.push(`${at} ${what}`);

    if (was.type !== now.type || was.format !== now.format) complain('has another type');
    if (narrow.nullable && !wide.nullable)
      complain(way === 'request' ? 'may no longer be null' : 'may now be null');
    for (const value of was.enum ?? [])
      if (now.enum && !now.enum.includes(value)) complain(`has lost the value ${value}`);
    if (way === 'request' && takesLess(was, now)) complain('takes less');
    for (const name of wide.required ?? []) {
      if (!narrow.required?.includes(name) && now.properties?.[name])
        complain(`${name} ${way === 'request' ? 'is now required' : 'may now be missing'}`);
    }
    for (const [name, field] of Object.entries(was.properties ?? {})) {
      if (now.properties?.[name]) this.schema(`${at} ${name}`, way, field, now.properties[name]);
      else complain(`${name} is gone`);
    }
    if (was.items) this.schema(`${at}[]`, way, was.items, now.items);
    was.oneOf?.forEach((choice, index) => this.schema(at, way, choice, now.oneOf?.[index]));
  }
}

function takesLess(was, now) {
  return (
    UPPER_BOUNDS.some((bound) => (now[bound] ?? Infinity) < (was[bound] ?? Infinity)) ||
    LOWER_BOUNDS.some((bound) => (now[bound] ?? -Infinity) > (was[bound] ?? -Infinity)) ||
    (now.pattern !== undefined && now.pattern !== was.pattern) ||
    (now.enum !== undefined && was.enum === undefined)
  );
}

function resolve(document, { $ref, allOf, ...own }) {
  const inner = $ref ? document.components.schemas[$ref.split('/').at(-1)] : allOf?.[0];
  return inner ? { ...resolve(document, inner), ...own } : own;
}

function asObject(parameters = []) {
  const nameOf = (parameter) => `${parameter.in} ${parameter.name}`;
  return {
    properties: Object.fromEntries(
      parameters.map((parameter) => [nameOf(parameter), parameter.schema ?? {}]),
    ),
    required: parameters.filter(({ required }) => required).map(nameOf),
  };
}

export function breakingChanges(was, now) {
  const comparison = new Comparison(was, now);
  for (const [path, methods] of Object.entries(was.paths)) {
    for (const [method, operation] of Object.entries(methods))
      comparison.operation(`${method.toUpperCase()} ${path}`, operation, now.paths[path]?.[method]);
  }
  // No route refers to the webhooks' payloads.
  const referred = JSON.stringify(was);
  for (const name of Object.keys(was.components.schemas)) {
    const $ref = `#/components/schemas/${name}`;
    if (!referred.includes(`"${$ref}"`)) comparison.schema(name, 'answer', { $ref }, { $ref });
  }
  return comparison.found;
}
