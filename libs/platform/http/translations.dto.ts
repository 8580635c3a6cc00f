import type { Translations, Wording } from '../domain/index.js';
import { Nested, Text } from './fields.js';
import { Strict } from './validation.js';

@Strict()
export class WordingDto implements Wording {
  @Text({ max: 255, optional: true }) name?: string;
  @Text({ max: 2000, multiline: true, optional: true }) description?: string;
}

@Strict()
export class TranslationsDto implements Translations {
  @Nested(WordingDto, { optional: true }) ko?: WordingDto;
  @Nested(WordingDto, { optional: true }) en?: WordingDto;
}
