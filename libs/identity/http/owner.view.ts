import { Text } from '#platform';

export class OwnerContactView {
  @Text({ nullable: true }) name!: string | null;
  @Text({ nullable: true, description: "An organization's is its billing address" }) email!: string | null;
}
