import { Flag, Nested, Strict, Text, TranslationsDto, WordingDto } from '#platform';

export const MAX_TERMS_TEXT = 10_000;

@Strict()
class PlanWordingDto extends WordingDto {
  @Text({ max: MAX_TERMS_TEXT, multiline: true, optional: true }) termsText?: string;
}

@Strict()
export class PlanTranslationsDto {
  @Nested(PlanWordingDto, { optional: true }) ko?: PlanWordingDto;
  @Nested(PlanWordingDto, { optional: true }) en?: PlanWordingDto;
}

@Strict()
export class FeatureRequest {
  @Text({ max: 255 }) name!: string;
  @Text({ max: 2000, multiline: true, optional: true, nullable: true }) description?: string | null;
  @Flag({ optional: true, description: 'False for one that the plan lacks; true by default' })
  isIncluded?: boolean;
  @Nested(TranslationsDto, { optional: true }) translations?: TranslationsDto;
}

export class FeatureView {
  @Text() name!: string;
  @Text({ nullable: true }) description!: string | null;
  @Flag() isIncluded!: boolean;
}

export class StaffFeatureView extends FeatureView {
  @Nested(TranslationsDto) translations!: TranslationsDto;
}
