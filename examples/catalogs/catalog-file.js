import { readFile } from 'node:fs/promises';
import { parse } from 'lossless-json';

const BYTE_ORDER_MARKS = { fffe: 'utf-16le', feff: 'utf-16be' };

const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
const folded = (value) => String(value).normalize('NFKC').trim().toUpperCase();

export async function readCatalog(file) {
  const bytes = await readFile(file).catch((error) => {
    throw new Error(`Cannot read ${file}: ${error.code}`);
  });
  const text = decoded(bytes);
  if (text === undefined || text.includes('\0'))
    throw new Error(`${file} is not UTF-8 or marked UTF-16. Save it as UTF-8.`);
  try {
    // Unlike JSON.parse, it refuses a field that is given twice with different values.
    return parse(text, null, Number);
  } catch (error) {
    const lineAt = (_all, position) => `on line ${text.slice(0, Number(position)).split(/\r\n?|\n/).length}`;
    throw new Error(`${file} is not valid JSON: ${error.message.replace(/at position (\d+)/, lineAt)}`, {
      cause: error,
    });
  }
}

/** What tells a plan's prices apart. */
export function priceKey({ currency, interval }) {
  return `${folded(currency)} ${interval ? `${Number(folded(interval.count))} ${folded(interval.unit)}` : 'once'}`;
}

/** The server drops fields that it does not know, so a misspelt limit would silently become its default. */
export function checkCatalog(catalog, schemas) {
  const listOf = (items) => ({ type: 'array', items });
  const request = (name, parent, more = {}) => ({
    properties: { ...schemas[name].properties, [parent]: undefined, ...more },
    required: schemas[name].required.filter((field) => field !== parent),
  });
  const prices = listOf(request('NewPriceRequest', 'licensePlanId'));
  const properties = {
    product: schemas.NewProductRequest,
    plans: listOf(request('NewPlanRequest', 'productId', { prices })),
    addOns: listOf(request('NewAddOnRequest', 'productId')),
  };
  const misfits = misfitsOf(catalog, { properties, required: ['product', 'plans'] }, '', schemas);
  const problems = misfits.length > 0 ? misfits : repeatsOf(catalog);
  if (problems.length > 0) throw new Error([...problems, 'Nothing was saved.'].join('\n'));
}

function decoded(bytes) {
  try {
    return new TextDecoder(BYTE_ORDER_MARKS[bytes.toString('hex', 0, 2)] ?? 'utf-8', { fatal: true }).decode(
      bytes,
    );
  } catch {
    return undefined;
  }
}

/** Checks the shape only: the server judges the values. */
function misfitsOf(value, schema, path, schemas) {
  const reference = schema.$ref ?? schema.allOf?.[0].$ref;
  const { type, items, properties, required = [] } = reference ? schemas[reference.split('/').pop()] : schema;
  if (type === 'array') {
    if (!Array.isArray(value)) return [`${path} must be a list`];
    return value.flatMap((item, index) => misfitsOf(item, items, `${path}[${index}]`, schemas));
  }
  if (type === 'string' && typeof value !== 'string') return [`${path} must be text in quotes`];
  if (!properties) return [];
  if (!isObject(value)) return [`${path || 'The file'} must be an object`];
  const pathOf = (name) => (path ? `${path}.${name}` : name);
  const isMissing = (name) =>
    value[name] === undefined || (value[name] === null && !properties[name].nullable);
  return [
    ...required.filter(isMissing).map((name) => `${pathOf(name)} is missing`),
    ...Object.entries(value).flatMap(([name, field]) => {
      if (!Object.hasOwn(properties, name) || !properties[name])
        return [`${pathOf(name)} is not a known field`];
      return field === null ? [] : misfitsOf(field, properties[name], pathOf(name), schemas);
    }),
  ];
}

function repeatsOf({ plans, addOns }) {
  const names = [
    ...plans.map(({ code }) => `plan ${folded(code)}`),
    ...plans.flatMap(({ code, prices }) =>
      (prices ?? []).map((price) => `price ${folded(code)} ${priceKey(price)}`),
    ),
    ...(addOns ?? []).map(({ code }) => `add-on ${folded(code)}`),
  ];
  return names.filter((name, index) => names.indexOf(name) < index).map((name) => `${name} is given twice`);
}
