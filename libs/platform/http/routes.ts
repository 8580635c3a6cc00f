import {
  applyDecorators,
  createParamDecorator,
  type ExecutionContext,
  HttpCode,
  type Type,
} from '@nestjs/common';
import { ApiHeader, ApiOperation, ApiResponse } from '@nestjs/swagger';
import type { Request } from 'express';
import { InvalidInput } from '../domain/index.js';
import { ErrorView } from './error.filter.js';
import { Reason, Uuid } from './fields.js';
import { project } from './field.js';

/** Sets a route's usual status, cuts its answer down to `type`, and describes both in OpenAPI. */
export function Answers(status: number, type: Type<object> | null, summary: string): MethodDecorator {
  return applyDecorators(
    ...(type ? [Projected(type)] : []),
    HttpCode(status),
    ApiOperation({ summary }),
    ApiResponse({ status, description: 'Success', ...(type && { type }) }),
    ApiResponse({ status: 'default', description: 'An error', type: ErrorView }),
  );
}

/** For a route that answers with a file, which no view describes. */
export function AnswersFile(
  type: string,
  schema: { type: 'string'; format?: 'binary' },
  summary: string,
): MethodDecorator {
  return applyDecorators(
    ApiOperation({ summary }),
    ApiResponse({ status: 200, description: 'Success', content: { [type]: { schema } } }),
    ApiResponse({ status: 'default', description: 'An error', type: ErrorView }),
  );
}

/** Wraps the handler itself: an interceptor would put an RxJS pipeline on every heartbeat. */
function Projected(view: Type<object>): MethodDecorator {
  return (_target, _key, descriptor: PropertyDescriptor) => {
    const handler = descriptor.value as (...args: unknown[]) => unknown;
    const projected = async function (this: unknown, ...args: unknown[]): Promise<unknown> {
      return project(view, await handler.apply(this, args));
    };
    for (const key of Reflect.getOwnMetadataKeys(handler)) {
      Reflect.defineMetadata(key, Reflect.getOwnMetadata(key, handler), projected);
    }
    descriptor.value = Object.defineProperty(projected, 'name', { value: handler.name });
  };
}

export class IdPath {
  @Uuid() id!: string;
}

export class ReasonRequest {
  @Reason() reason!: string;
}

export function Idempotent(): MethodDecorator {
  return ApiHeader({
    name: 'Idempotency-Key',
    required: false,
    description:
      'A repeat with the same key and body does nothing again, and answers with the same resource.',
  });
}

export const IdempotencyKey = createParamDecorator((_data: unknown, context: ExecutionContext) => {
  const key = context.switchToHttp().getRequest<Request>().get('idempotency-key');
  if (key !== undefined && !/^[ -~]{1,255}$/.test(key)) {
    throw InvalidInput.of('Idempotency-Key', 'must be 1 to 255 printable ASCII characters');
  }
  return key;
});
