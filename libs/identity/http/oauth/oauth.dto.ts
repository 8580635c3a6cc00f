/** The shapes of RFC 6749, 7009, 8414 and 8628, for OpenAPI. `OAuthServer` checks the requests, in those RFCs' terms. */
import { Flag, Int, OneOf, Text } from '#platform';
import { GRANT_TYPES } from './oauth-model.js';

const optional = { optional: true };

export class AuthorizeQuery {
  @OneOf(['code']) response_type!: string;
  @Text() client_id!: string;
  @Text() redirect_uri!: string;
  @Text() code_challenge!: string;
  @OneOf(['S256']) code_challenge_method!: string;
  @Text(optional) state?: string;
  @Text({ ...optional, description: 'ko or en' }) ui_locales?: string;
}

export class ClientForm {
  @Text({ ...optional, description: 'Or by Basic authentication' }) client_id?: string;
  @Text(optional) client_secret?: string;
}

export class TokenForm extends ClientForm {
  @OneOf(GRANT_TYPES) grant_type!: string;
  @Text(optional) code?: string;
  @Text(optional) code_verifier?: string;
  @Text(optional) redirect_uri?: string;
  @Text(optional) refresh_token?: string;
  @Text(optional) device_code?: string;
}

export class RevocationForm extends ClientForm {
  @Text({ description: 'A refresh token or an access token' }) token!: string;
}

export class OAuthTokenView {
  @Text() access_token!: string;
  @OneOf(['Bearer']) token_type!: string;
  @Int() expires_in!: number;
  @Text() refresh_token!: string;
}

export class DeviceAuthorizationView {
  @Text() device_code!: string;
  @Text() user_code!: string;
  @Text() verification_uri!: string;
  @Text() verification_uri_complete!: string;
  @Int() expires_in!: number;
  @Int() interval!: number;
}

export class OAuthErrorView {
  @Text() error!: string;
  @Text({ optional: true }) error_description?: string;
}

export class MetadataView {
  @Text() issuer!: string;
  @Text() authorization_endpoint!: string;
  @Text() token_endpoint!: string;
  @Text() device_authorization_endpoint!: string;
  @Text() revocation_endpoint!: string;
  @Text() jwks_uri!: string;
  @Text({ list: true }) response_types_supported!: string[];
  @Text({ list: true }) grant_types_supported!: string[];
  @Text({ list: true }) code_challenge_methods_supported!: string[];
  @Text({ list: true }) token_endpoint_auth_methods_supported!: string[];
  @Text({ list: true }) revocation_endpoint_auth_methods_supported!: string[];
  @Text({ list: true }) ui_locales_supported!: readonly string[];
  @Flag() authorization_response_iss_parameter_supported!: boolean;
}
