import { type Attribute, InternalNotes, Metadata, Strict } from '#platform';

@Strict()
export class SubscriptionNotesRequest {
  @InternalNotes({ optional: true }) internalNotes?: string | null;
  @Metadata({ optional: true }) metadata?: Record<string, Attribute>;
}
