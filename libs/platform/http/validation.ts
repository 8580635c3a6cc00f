import { type ArgumentMetadata, Injectable, type PipeTransform, type Type } from '@nestjs/common';
import { getMetadataStorage, validateSync } from 'class-validator';
import { type FieldProblem, InvalidInput } from '../domain/index.js';
import { fieldsOf, tidied } from './field.js';
import { isObject } from './fields.js';

const STRICT = 'bulc:strict';
const MAX_PROBLEMS = 20;

// class-validator searches the rules of all classes on every call, which took a sixth of a heartbeat.
const storage = getMetadataStorage();
const findRules = storage.getTargetValidationMetadatas.bind(storage);
const knownRules = new Map<unknown, ReturnType<typeof findRules>>();
storage.getTargetValidationMetadatas = (type, ...options): ReturnType<typeof findRules> => {
  const rules = knownRules.get(type) ?? findRules(type, ...options);
  knownRules.set(type, rules);
  return rules;
};

/**
 * Unknown fields are normally dropped, so that newer clients keep working. A strict request refuses
 * them: there, a misspelt optional field would silently change an amount or a date.
 */
export function Strict(): ClassDecorator {
  return (target) => Reflect.defineMetadata(STRICT, true, target);
}

export function parseRequest<Request extends object>(type: Type<Request>, input: unknown = {}): Request {
  if (!isObject(input)) throw InvalidInput.of('body', 'must be a JSON object');
  const problems: FieldProblem[] = [];
  const request = read(type, input, (field, complaint) =>
    problems.push({ field, message: `${field} ${complaint}` }),
  );
  if (problems.length > 0) throw new InvalidInput(problems.slice(0, MAX_PROBLEMS));
  return request as Request;
}

/** Follows the declared fields only, so nothing in the input decides which class is built. */
function read(
  type: Type<object>,
  input: Record<string, unknown>,
  complain: (field: string, complaint: string) => void,
): object {
  const fields = fieldsOf(type.prototype);
  const request = new type() as Record<string, unknown>;
  for (const [name, field] of fields) request[name] = tidied(field, input[name]);

  const refused = new Map(
    validateSync(request).map(({ property, constraints }) => [property, constraints?.field]),
  );
  for (const [name, { kind }] of fields) {
    const [complaint, value, { nested }] = [refused.get(name), request[name], kind];
    const readItem = (item: unknown, path: string): unknown =>
      nested && isObject(item)
        ? read(nested, item, (field, text) => complain(`${path}.${field}`, text))
        : item;
    if (complaint !== undefined) complain(name, complaint);
    else if (nested && Array.isArray(value))
      request[name] = value.map((item, index) => readItem(item, `${name}.${index}`));
    else request[name] = readItem(value, name);
  }
  if (Reflect.hasMetadata(STRICT, type)) {
    for (const name of Object.keys(input))
      if (!fields.has(name)) complain(name, 'is not a field of this request');
  }
  return request;
}

/** Checks every body, query and set of path parameters whose declared type is a class. */
@Injectable()
export class RequestPipe implements PipeTransform {
  transform(value: unknown, { type, metatype }: ArgumentMetadata): unknown {
    if (type === 'custom' || metatype === undefined || metatype === Object) return value;
    return parseRequest(metatype as Type<object>, value);
  }
}
