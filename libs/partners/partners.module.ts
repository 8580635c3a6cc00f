import { Module, type Type } from '@nestjs/common';
import { BillingModule } from '#billing';
import { IdentityModule } from '#identity';
import { LicensingModule } from '#licensing';

export const partnerEntities: Type<object>[] = [];

@Module({ imports: [BillingModule, IdentityModule, LicensingModule] })
export class PartnersModule {}
