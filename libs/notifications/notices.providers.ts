import type { Provider, Type } from '@nestjs/common';

export const noticeEntities: Type<object>[] = [];

export const noticeControllers: Type<object>[] = [];

export const noticeProviders: Provider[] = [];
