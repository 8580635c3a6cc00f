import type { Provider, Type } from '@nestjs/common';

export const exportControllers: Type<object>[] = [];

export const exportProviders: Provider[] = [];
