import { MAX_SEATS } from '#licensing';
import { Code, Int, Strict, Text } from '#platform';
import { MAX_AMOUNT } from '#platform/domain';

export const seats = { min: 1, max: MAX_SEATS };

@Strict()
export class AddOnChoice {
  @Code(50) code!: string;
  @Int({ min: 0, max: 10_000, optional: true, description: '1 by default' }) quantity?: number;
}

@Strict()
export class SeatBandDto {
  @Int(seats) minSeats!: number;
  @Int({ ...seats, optional: true, nullable: true, description: 'Null for no upper end' }) maxSeats?:
    number | null;
  @Int({ min: 0, max: MAX_AMOUNT, description: 'What every seat costs if their number is in this band' })
  unitAmount!: number;
}

export class BoughtAddOnView {
  @Text() code!: string;
  @Text() name!: string;
  @Int() quantity!: number;
  @Int() unitAmount!: number;
}
