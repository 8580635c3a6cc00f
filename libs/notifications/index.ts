export { MailSettings, mailSettings } from './infrastructure/mail-settings.js';
export { checkMail } from './infrastructure/mailer.js';
export { WebhookSettings, webhookSettings } from './infrastructure/webhooks/webhook-settings.js';
export { notificationEntities, NotificationsModule } from './notifications.module.js';
