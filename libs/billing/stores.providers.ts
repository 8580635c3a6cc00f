import type { Provider, Type } from '@nestjs/common';

export const storeEntities: Type<object>[] = [];

export const storeControllers: Type<object>[] = [];

export const storeProviders: Provider[] = [];
