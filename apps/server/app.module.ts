import { type DynamicModule, Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { BillingModule, BillingSettings, StoreSettings, TossSettings } from '#billing';
import { IdentityModule, IdentitySettings } from '#identity';
import { LicensingModule } from '#licensing';
import { MailSettings, NotificationsModule, WebhookSettings } from '#notifications';
import { PartnersModule } from '#partners';
import {
  Clock,
  type DatabaseSettings,
  dataSourceOptions,
  Log,
  PlatformModule,
  PlatformSettings,
} from '#platform';
import { schema } from './schema.js';
import type { Settings } from './settings.js';
import { SiteSettings } from './site/site-settings.js';
import { SiteController } from './site/site.controller.js';

export function databaseModule(settings: DatabaseSettings): DynamicModule {
  return TypeOrmModule.forRoot({ ...dataSourceOptions(settings, schema), retryAttempts: 1 });
}

@Module({
  imports: [
    PlatformModule,
    IdentityModule,
    LicensingModule,
    BillingModule,
    NotificationsModule,
    PartnersModule,
  ],
  controllers: [SiteController],
})
export class AppModule {
  static with(settings: Settings, clock: Clock, log: Log): DynamicModule {
    const providers = [
      { provide: Clock, useValue: clock },
      { provide: Log, useValue: log },
      { provide: PlatformSettings, useValue: settings.platform },
      { provide: IdentitySettings, useValue: settings.identity },
      { provide: MailSettings, useValue: settings.mail },
      { provide: BillingSettings, useValue: settings.billing },
      { provide: TossSettings, useValue: settings.toss },
      { provide: StoreSettings, useValue: settings.stores },
      { provide: WebhookSettings, useValue: settings.webhooks },
      { provide: SiteSettings, useValue: settings.site },
    ];
    return {
      module: AppModule,
      global: true,
      imports: [databaseModule(settings.database)],
      providers,
      exports: providers,
    };
  }
}
