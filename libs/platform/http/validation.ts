import { type ArgumentMetadata, Injectable, type PipeTransform, type Type } from '@nestjs/common';
import { plainToInstance } from 'class-transformer';
import { validateSync, type ValidationError } from 'class-validator';
import { type FieldProblem, InvalidInput } from '../domain/index.js';
import { isObject } from './fields.js';

const STRICT = 'bulc:strict';
const MAX_PROBLEMS = 20;

/**
 * Unknown fields are normally dropped, so that newer clients keep working. A strict request refuses
 * them: there, a misspelt optional field would silently change an amount or a date.
 */
export function Strict(): ClassDecorator {
  return (target) => Reflect.defineMetadata(STRICT, true, target);
}

export function parseRequest<Request extends object>(type: Type<Request>, input: unknown = {}): Request {
  if (!isObject(input)) throw InvalidInput.of('body', 'must be a JSON object');
  const request = plainToInstance(type, input, { excludeExtraneousValues: true });
  const problems = validateSync(request).flatMap((error) => describe(error, error.property));
  if (Reflect.hasMetadata(STRICT, type)) {
    const unknown = Object.keys(input).filter((field) => !Object.hasOwn(request, field));
    problems.push(...unknown.map((field) => ({ field, message: `${field} is not a field of this request` })));
  }
  if (problems.length > 0) throw new InvalidInput(problems.slice(0, MAX_PROBLEMS));
  return request;
}

function describe({ constraints, children = [] }: ValidationError, field: string): FieldProblem[] {
  if (constraints) return [{ field, message: `${field} ${constraints.field ?? 'must be an object'}` }];
  return children.flatMap((child) => describe(child, `${field}.${child.property}`));
}

/** Checks every body, query and set of path parameters whose declared type is a class. */
@Injectable()
export class RequestPipe implements PipeTransform {
  transform(value: unknown, { type, metatype }: ArgumentMetadata): unknown {
    if (type === 'custom' || metatype === undefined || metatype === Object) return value;
    return parseRequest(metatype as Type<object>, value);
  }
}
