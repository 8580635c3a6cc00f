import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Users } from '#identity';
import { type Occupant, Refusal, type RefusalCode } from '../domain/refusal.js';
import { DeviceAccess, type Rehearsal } from './device-access.js';

/** Such an account cannot sign in, so its application never gets as far as `validate`. */
const ACCOUNT_OBSTACLES = {
  DISABLED: { code: 'ACCOUNT_DISABLED', message: 'The account is disabled.' },
  DELETED: { code: 'ACCOUNT_DELETED', message: 'The account has been deleted.' },
} as const;

export const ACCOUNT_CODES = Object.values(ACCOUNT_OBSTACLES).map(({ code }) => code);

export interface Obstacle {
  code: RefusalCode | (typeof ACCOUNT_CODES)[number];
  message: string;
  occupants?: Occupant[];
}

/** Tells staff what a customer's application would be told if it started now. */
@Injectable()
export class Diagnosis {
  constructor(
    private readonly users: Users,
    private readonly access: DeviceAccess,
  ) {}

  async verdict(
    userId: string,
    productCode: string,
    deviceFingerprint: string = randomUUID(),
  ): Promise<Rehearsal | Obstacle> {
    const { status } = await this.users.get(userId);
    if (status !== 'ACTIVE') return ACCOUNT_OBSTACLES[status];
    try {
      return await this.access.rehearse({ userId, productCode, deviceFingerprint });
    } catch (error) {
      if (error instanceof Refusal) return error;
      throw error;
    }
  }
}
