import { Int, OneOf, Text } from '#platform';
import { LINE_KINDS, type LineKind } from '../domain/lines.js';

export class LineView {
  @OneOf(LINE_KINDS) kind!: LineKind;
  @Text() description!: string;
  @Int({ description: 'VAT included; negative for a reduction' }) amount!: number;
}
