import * as api from '#api';
import { choice, loadedChoice, moment, type Option, REQUIRED, text } from '../kit/inputs';
import { CURRENCIES } from '../words/format';
import { t } from '../words/language';

export const ALL = { limit: 200 };
export const EDIT = t('Edit', '수정');
export const UNLIMITED = { nullable: true, hint: t('Blank for no limit', '비워 두면 무제한') };
export const ANY = { blank: t('Any', '전체') };

export const SEARCH = text('q');
export const CURRENCY = choice('currency', CURRENCIES, REQUIRED);
export const PERIOD = [moment('$from'), moment('to')];
export const USAGE_CATEGORY = choice(
  'usageCategory',
  ['COMMERCIAL', 'RESEARCH', 'EDUCATION', 'INTERNAL'],
  REQUIRED,
);
export const TRANSLATIONS = (
  [
    'translations.ko.name',
    'translations.en.name',
    'translations.ko.description',
    'translations.en.description',
  ] as const
).map((name) => text(name));

async function productOptions(): Promise<Option[]> {
  return (await api.adminProductsList(ALL)).items.map(({ id, name }) => ({ value: id, label: name }));
}

async function planOptions(): Promise<Option[]> {
  return (await api.adminPlansList(ALL)).items.map(({ id, name, code }) => ({
    value: id,
    label: `${name} (${code})`,
  }));
}

export const PRODUCT = loadedChoice('productId', productOptions, REQUIRED);
export const PLAN = loadedChoice('planId', planOptions, REQUIRED);
