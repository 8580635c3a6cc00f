import type { FieldOptions } from './field.js';
import { Attributes, Text } from './fields.js';

export function InternalNotes(options: FieldOptions = {}): PropertyDecorator {
  return Text({ max: 5000, multiline: true, nullable: true, description: 'For staff only', ...options });
}

export function Metadata(options: FieldOptions = {}): PropertyDecorator {
  return Attributes({ description: 'For staff only. An edit replaces it as a whole', ...options });
}
