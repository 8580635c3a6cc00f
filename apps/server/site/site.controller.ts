import { Controller, Get } from '@nestjs/common';
import { BillingSettings, TossSettings } from '#billing';
import { Answers, Nested, Public, Text } from '#platform';
import { SiteSettings } from './site-settings.js';

class BannerView {
  @Text() text!: string;
  @Text({ nullable: true }) url!: string | null;
}

class SiteSellerView {
  @Text({ nullable: true }) name!: string | null;
  @Text({ nullable: true }) email!: string | null;
  @Text({ nullable: true }) businessNumber!: string | null;
  @Text({ nullable: true }) address!: string | null;
}

class SiteView {
  @Text() name!: string;
  @Nested(BannerView, { nullable: true }) banner!: BannerView | null;
  @Nested(SiteSellerView) seller!: SiteSellerView;
  @Text({ description: "Where to load Toss's browser SDK from" }) tossScriptUrl!: string;
}

@Controller('api/v1/site')
export class SiteController {
  constructor(
    private readonly site: SiteSettings,
    private readonly billing: BillingSettings,
    private readonly toss: TossSettings,
  ) {}

  @Get()
  @Public()
  @Answers(200, SiteView, 'What a web front end needs to know of this installation')
  show(): SiteView {
    return { ...this.site, seller: this.billing.seller, tossScriptUrl: this.toss.scriptUrl };
  }
}
