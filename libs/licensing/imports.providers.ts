import type { Provider, Type } from '@nestjs/common';

export const importEntities: Type<object>[] = [];

export const importControllers: Type<object>[] = [];

export const importProviders: Provider[] = [];
