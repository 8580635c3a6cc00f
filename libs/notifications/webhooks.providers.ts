import type { Provider, Type } from '@nestjs/common';

export const webhookEntities: Type<object>[] = [];

export const webhookControllers: Type<object>[] = [];

export const webhookProviders: Provider[] = [];
