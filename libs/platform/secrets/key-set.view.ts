import { Nested, Text } from '../http/fields.js';
import type { PublicJwk } from './signing-key.entity.js';

class JwkView implements PublicJwk {
  @Text() kty!: string;
  @Text() kid!: string;
  @Text() use!: string;
  @Text() alg!: string;
  @Text() n!: string;
  @Text() e!: string;
}

export class KeySetView {
  @Nested(JwkView, { list: true }) keys!: JwkView[];
}
