export { MailSettings, mailSettings } from './infrastructure/mail-settings.js';
export { NotificationsModule } from './notifications.module.js';
