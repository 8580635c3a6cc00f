export { partnerEntities, PartnersModule } from './partners.module.js';
