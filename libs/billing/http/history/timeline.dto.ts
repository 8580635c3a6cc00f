import { Instant, Int, Json, Nested, OneOf, PageQuery, Text, Uuid } from '#platform';
import { ACTOR_KINDS, type ActorKind } from '../../application/history/timeline-entry.js';

export class TimelineQuery extends PageQuery {
  @Text({
    max: 100,
    optional: true,
    description: 'An action, such as subscription.paused, or a target type, such as order',
  })
  type?: string;
  @Instant({ optional: true, description: 'Inclusive' }) from?: Date;
  @Instant({ optional: true, description: 'Exclusive' }) to?: Date;
}

export class OwnerTimelineQuery extends TimelineQuery {
  @Uuid({ optional: true, description: "An organization's, instead of the caller's own" })
  organizationId?: string;
}

class ActorView {
  @OneOf(ACTOR_KINDS) kind!: ActorKind;
  @Uuid({ nullable: true, description: 'Only staff are told which member of staff it was' }) id!:
    string | null;
}

export class TimelineEntryView {
  @Int() sequence!: number;
  @Text({ example: 'subscription.paused' }) action!: string;
  @Text() targetType!: string;
  @Text() targetId!: string;
  @Nested(ActorView) actor!: ActorView;
  @Text({ nullable: true }) reason!: string | null;
  @Json({ nullable: true }) before!: object | null;
  @Json({ nullable: true }) after!: object | null;
  @Instant() createdAt!: Date;
}
