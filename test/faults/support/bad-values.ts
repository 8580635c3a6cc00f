/** Requests made from the OpenAPI document: one that is as valid as its schema says, with one thing wrong at a time. */

const BAD_FOR_ALL = [null, true, [[]], { constructor: 1, length: 1 }];
const BAD_BY_TYPE = {
  string: (schema) => [
    7,
    '',
    'a\u0000b',
    '\ud800',
    'constructor',
    `'"\\%_$1`,
    '𝒳'.repeat(schema.maxLength ?? 3000),
  ],
  integer: (schema) => [
    'x',
    -1,
    0,
    0.5,
    2 ** 31,
    2 ** 53 - 1,
    1e308,
    ...(schema.maximum ? [schema.maximum] : []),
  ],
  boolean: () => ['x', 2],
  array: () => ['x', [], [null], Array(2000).fill('a')],
  object: () => [
    'x',
    {},
    { '\u0000': '\u0000', '\ud800': '\ud800' },
    { a: { b: 1e308 } },
    JSON.parse('{"__proto__": "x"}'),
  ],
};
const BAD_TIMES = [
  '0000-01-01T00:00:00Z',
  '9999-12-31T23:59:59-23:59',
  '+275760-09-13T00:00:00Z',
  '2027-02-30T00:00:00Z',
];

export const BAD_IN_URLS = [
  '%00',
  '%ED%A0%80',
  '%',
  '1e30',
  '9'.repeat(30),
  '-1',
  "'",
  '0000-01-01',
  'a'.repeat(3000),
];

/** Whole bodies, as text. */
export const BAD_BODIES = [
  '{"a":',
  'null',
  '[]',
  '{"a":1e999999}',
  `{"a":${'['.repeat(20_000)}${']'.repeat(20_000)}}`,
  `{"a":"${'x'.repeat(1024 * 1024)}"}`,
];

export class BadValues {
  /** `known` holds real ids and codes by field name, so that a request gets past the lookups. */
  constructor(
    readonly document,
    readonly known,
  ) {}

  resolve(schema = {}) {
    const inner = schema.$ref
      ? this.document.components.schemas[schema.$ref.split('/').at(-1)]
      : (schema.allOf ?? schema.oneOf)?.[0];
    return inner ? this.resolve(inner) : schema;
  }

  valid(given, name = '') {
    const schema = this.resolve(given);
    if (schema.properties)
      return Object.fromEntries(
        (schema.required ?? []).map((field) => [field, this.valid(schema.properties[field], field)]),
      );
    if (schema.type === 'array') return [this.valid(schema.items, name)];
    const byFormat = {
      uuid: crypto.randomUUID(),
      email: 'someone@example.com',
      'date-time': '2031-01-01T00:00:00Z',
      date: '2027-01-01',
    };
    const byType = { integer: Math.max(schema.minimum ?? 1, 1), number: 1, boolean: true, object: {} };
    const text = `t${crypto.randomUUID().slice(0, 7)}`
      .padEnd(schema.minLength ?? 0, 'x')
      .slice(0, schema.maxLength);
    return this.known[name] ?? schema.enum?.[0] ?? byFormat[schema.format] ?? byType[schema.type] ?? text;
  }

  /** Values in place of a valid one, down to the fields of nested objects. */
  bad(given, name = '') {
    const schema = this.resolve(given);
    const type = schema.type === 'number' ? 'integer' : schema.type;
    const inside = [
      ...Object.entries(schema.properties ?? {}).flatMap(([field, child]) =>
        this.bad(child, field).map((value) => ({ ...this.valid(schema), [field]: value })),
      ),
      ...(schema.items ? this.bad(schema.items, name).map((value) => [value]) : []),
    ];
    const times = schema.format?.startsWith('date') ? BAD_TIMES : [];
    return [...BAD_FOR_ALL, ...(BAD_BY_TYPE[type] ?? BAD_BY_TYPE.string)(schema), ...times, ...inside];
  }
}
