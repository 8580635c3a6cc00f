import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import {
  Answers,
  CallerId,
  IdPath,
  Instant,
  OneOf,
  type Page,
  PageOf,
  PageQuery,
  Requires,
  Text,
  Uuid,
} from '#platform';
import { DELEGABLE_PERMISSIONS, type Permission } from '#platform/domain';
import { ApiKeys } from '../../application/staff/api-keys.js';

class NewApiKeyRequest {
  @Text({ max: 100 }) name!: string;
  @OneOf(DELEGABLE_PERMISSIONS, { list: { min: 1, max: 50 } }) scopes!: Permission[];
}

class ApiKeyView extends NewApiKeyRequest {
  @Uuid() id!: string;
  @Text({ description: "The key's first characters" }) prefix!: string;
  @Uuid() createdBy!: string;
  @Instant() createdAt!: Date;
  @Instant({ nullable: true, description: 'To the minute' }) lastUsedAt!: Date | null;
  @Instant({ nullable: true }) revokedAt!: Date | null;
}

class NewApiKeyView extends ApiKeyView {
  @Text({ description: 'Shown only now' }) key!: string;
}

@Controller('api/v1/admin/api-keys')
export class ApiKeysController {
  constructor(private readonly keys: ApiKeys) {}

  @Post()
  @Requires('access:manage')
  @Answers(201, NewApiKeyView, 'Create an API key')
  create(@CallerId() userId: string, @Body() { name, scopes }: NewApiKeyRequest): Promise<NewApiKeyView> {
    return this.keys.create(userId, name, scopes);
  }

  @Get()
  @Requires('access:manage')
  @Answers(200, PageOf(ApiKeyView), 'List API keys')
  list(@Query() page: PageQuery): Promise<Page<ApiKeyView>> {
    return this.keys.list(page);
  }

  @Delete(':id')
  @Requires('access:manage')
  @Answers(204, null, 'Revoke an API key')
  async revoke(@Param() { id }: IdPath): Promise<void> {
    await this.keys.revoke(id);
  }
}
