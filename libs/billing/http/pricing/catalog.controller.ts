import { Controller, Get, Header, Query, Req } from '@nestjs/common';
import type { Request } from 'express';
import { Answers, Public } from '#platform';
import { type Language, LANGUAGES } from '#platform/domain';
import { PricingPage } from '../../application/pricing/pricing-page.js';
import { CatalogQuery, CatalogView } from './catalog.dto.js';

@Controller('api/v1/catalog')
export class CatalogController {
  constructor(private readonly page: PricingPage) {}

  @Get()
  @Public()
  @Header('Vary', 'Accept-Language')
  @Answers(200, CatalogView, 'Everything that a pricing page shows')
  async show(@Query() query: CatalogQuery, @Req() request: Request): Promise<CatalogView> {
    const language = query.language ?? preferredLanguage(request);
    return { products: await this.page.show({ ...query, language }) };
  }
}

/** Only a language that is named counts: HTTP clients send `*` by themselves. */
function preferredLanguage(request: Request): Language | null {
  const named = request.acceptsLanguages().map((tag) => tag.toLowerCase().split('-')[0]);
  return named.flatMap((tag) => LANGUAGES.filter((language) => language === tag))[0] ?? null;
}
