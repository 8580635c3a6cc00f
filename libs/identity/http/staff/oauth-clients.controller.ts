import { Body, Controller, Delete, Get, Param, Post, Put, Query } from '@nestjs/common';
import {
  Answers,
  Code,
  Flag,
  IdPath,
  Instant,
  mapPage,
  type Page,
  PageOf,
  PageQuery,
  Requires,
  Text,
  Uuid,
} from '#platform';
import { type OAuthClient, OAuthClients } from '../../application/oauth/oauth-clients.js';

class ClientAccessRequest {
  @Text({ max: 2000, list: { max: 20 }, optional: true }) redirectUris?: string[];
  @Flag({ optional: true, description: 'Whether it may use the device flow' }) deviceFlow?: boolean;
}

class ClientEditRequest extends ClientAccessRequest {
  @Text({ max: 100, optional: true }) name?: string;
}

class NewClientRequest extends ClientAccessRequest {
  @Code(64) clientId!: string;
  @Text({ max: 100, description: 'Shown on the sign-in page' }) name!: string;
  @Flag({ optional: true, description: 'True for a server that can keep a secret' }) confidential?: boolean;
}

class ClientView {
  @Uuid() id!: string;
  @Text() clientId!: string;
  @Text() name!: string;
  @Text({ list: true }) redirectUris!: string[];
  @Flag() deviceFlow!: boolean;
  @Flag() confidential!: boolean;
  @Instant() createdAt!: Date;
}

class NewClientView extends ClientView {
  @Text({ nullable: true, description: 'Shown only now' }) clientSecret!: string | null;
}

function clientView<Client extends OAuthClient>(client: Client): Client & ClientView {
  return { ...client, confidential: client.secretHash !== null };
}

@Controller('api/v1/admin/oauth-clients')
export class OAuthClientsController {
  constructor(private readonly clients: OAuthClients) {}

  @Post()
  @Requires('access:manage')
  @Answers(201, NewClientView, 'Register an OAuth client')
  async register(@Body() request: NewClientRequest): Promise<NewClientView> {
    return clientView(await this.clients.register(request));
  }

  @Get()
  @Requires('access:manage')
  @Answers(200, PageOf(ClientView), 'List OAuth clients')
  async list(@Query() page: PageQuery): Promise<Page<ClientView>> {
    return mapPage(await this.clients.list(page), clientView);
  }

  @Put(':id')
  @Requires('access:manage')
  @Answers(200, ClientView, 'Edit an OAuth client; fields left out stay as they are')
  async edit(@Param() { id }: IdPath, @Body() request: ClientEditRequest): Promise<ClientView> {
    return clientView(await this.clients.edit(id, request));
  }

  @Delete(':id')
  @Requires('access:manage')
  @Answers(204, null, 'Delete an OAuth client and end the sign-ins that it holds')
  async delete(@Param() { id }: IdPath): Promise<void> {
    await this.clients.delete(id);
  }
}
