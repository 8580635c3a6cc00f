export { type PartnerInvitation, PartnerInvited } from './domain/partner.js';
export { partnerEntities, PartnersModule } from './partners.module.js';
