import type { Type } from '@nestjs/common';

/** A view's fields, each with its own view if it is nested. */
type Shape = Map<string, Type<object> | undefined>;

const SHAPE = 'bulc:shape';

function shapeOf(prototype: object): Shape | undefined {
  return Reflect.getMetadata(SHAPE, prototype) as Shape | undefined;
}

export function Shown(nested?: Type<object>): PropertyDecorator {
  return (prototype, field) => {
    Reflect.defineMetadata(SHAPE, new Map(shapeOf(prototype)).set(String(field), nested), prototype);
  };
}

/** Keeps only the fields that `view` declares: nothing leaves the server that OpenAPI does not list. */
export function project(view: Type<object>, value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => project(view, item));
  const shown: Record<string, unknown> = {};
  for (const [field, nested] of shapeOf(view.prototype as object) ?? []) {
    const content = (value as Record<string, unknown>)[field];
    shown[field] = nested ? project(nested, content) : content;
  }
  return shown;
}
