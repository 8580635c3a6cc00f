import type * as api from '#api';
import type { FieldOf } from '../../kit/field';
import { choice, flag, NULLABLE, number, paragraph, REQUIRED, text } from '../../kit/inputs';
import { t } from '../../words/language';
import { TRANSLATIONS, UNLIMITED } from '../fields';
import { json, words } from '../inputs';
import { groups } from './groups-input';

export const LIMITS = groups('limits', [
  text('metric', REQUIRED),
  number('limit', UNLIMITED),
  choice('per', ['DAY', 'MONTH', 'PERIOD', 'ROLLING', 'TOTAL'], REQUIRED),
  number('days', { ...REQUIRED, when: ({ per }) => per === 'ROLLING' }),
  flag('perSeat'),
  flag('perResource'),
]);

/** The terms that a licence takes from its plan, and that staff can override. */
export const POLICY_FIELDS = [
  number('maxActivations'),
  number('maxConcurrentSessions'),
  number('allowOfflineDays'),
  number('maxTransfersPer30Days', UNLIMITED),
  words('entitlements'),
  json('values'),
  number('guestsPerSeat'),
  words('guestEntitlements', NULLABLE),
  LIMITS,
];

export const PLAN_TERMS: FieldOf<api.PlanEditRequest>[] = [
  text('code', REQUIRED),
  text('name', REQUIRED),
  choice('licenseType', ['SUBSCRIPTION', 'PERPETUAL', 'TRIAL'], REQUIRED),
  number('tier', { hint: t('A higher one is an upgrade', '높을수록 상위 요금제') }),
  number('durationDays', { when: ({ licenseType }) => licenseType !== 'PERPETUAL' }),
  number('graceDays'),
  choice('seating', ['FLOATING', 'NAMED'], REQUIRED),
  ...POLICY_FIELDS,
  flag('isSignupTrial', { when: ({ licenseType }) => licenseType === 'TRIAL' }),
  number('organizationTrialSeats', { ...NULLABLE, when: ({ licenseType }) => licenseType === 'TRIAL' }),
  flag('isFreePlan', { when: ({ licenseType }) => licenseType === 'PERPETUAL' }),
  flag('isContactSales'),
  flag('isActive', { hint: t('Off, it is neither sold nor issued', '끄면 판매와 발급이 모두 중단됩니다') }),
];

export const PLAN_TEXTS: FieldOf<api.PlanEditRequest>[] = [
  paragraph('description', NULLABLE),
  paragraph('termsText', NULLABLE),
  ...TRANSLATIONS,
  paragraph('translations.ko.termsText'),
  paragraph('translations.en.termsText'),
  groups(
    'features',
    [text('name', REQUIRED), text('description', NULLABLE), flag('isIncluded'), ...TRANSLATIONS],
    { isIncluded: true },
  ),
  flag('isRecommended', { isWide: true }),
  paragraph('internalNotes', NULLABLE),
  json('metadata'),
];
