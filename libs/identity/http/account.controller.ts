import { Controller, Get } from '@nestjs/common';
import { Answers, CallerId, KeySetView, type Page, PageOf, Public } from '#platform';
import { Users } from '../application/users.js';
import { AccessTokens } from '../infrastructure/access-tokens.js';
import { CountryView, UserView, userView } from './user.views.js';

@Controller()
export class AccountController {
  constructor(
    private readonly users: Users,
    private readonly accessTokens: AccessTokens,
  ) {}

  @Get('api/v1/me')
  @Answers(200, UserView, 'The signed-in user')
  async me(@CallerId() userId: string): Promise<UserView> {
    return userView(await this.users.get(userId));
  }

  @Get('api/v1/countries')
  @Public()
  @Answers(200, PageOf(CountryView), 'The countries an account may be in, and the currency of each')
  async countries(): Promise<Page<CountryView>> {
    return { items: await this.users.countries(), nextCursor: null };
  }

  @Get('.well-known/jwks.json')
  @Public()
  @Answers(200, KeySetView, 'The public keys that verify access tokens')
  keys(): KeySetView {
    return { keys: [this.accessTokens.key.publicJwk] };
  }
}
