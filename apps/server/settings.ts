import type { z } from 'zod';
import { billingSettings, storeSettings, tossSettings } from '#billing';
import { identitySettings } from '#identity';
import { mailSettings, webhookSettings } from '#notifications';
import { databaseSettings, type Environment, platformSettings, readSettings } from '#platform';
import { siteSettings } from './site/site-settings.js';

export const groups = {
  database: databaseSettings,
  platform: platformSettings,
  identity: identitySettings,
  mail: mailSettings,
  billing: billingSettings,
  toss: tossSettings,
  stores: storeSettings,
  webhooks: webhookSettings,
  site: siteSettings,
};

export type Settings = { [Name in keyof typeof groups]: z.output<(typeof groups)[Name]> };

export function readServerSettings(environment: Environment): Settings {
  return readSettings(environment, groups);
}
