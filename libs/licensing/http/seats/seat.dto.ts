import { Code, Flag, IdPath, Instant, Text, Uuid } from '#platform';

export class SeatPath extends IdPath {
  @Uuid() userId!: string;
}

export class SeatRequest {
  @Flag({ optional: true, description: "One of the plan's free guest seats" }) isGuest?: boolean;
}

export class OrganizationTrialRequest {
  @Code(32) productCode!: string;
}

export class SeatView {
  @Uuid() userId!: string;
  @Flag() isGuest!: boolean;
  @Instant() createdAt!: Date;
}

export class SeatHolderView extends SeatView {
  @Text({ nullable: true }) name!: string | null;
  @Text() email!: string;
}
