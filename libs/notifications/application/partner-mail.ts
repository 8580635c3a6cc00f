import { Injectable } from '@nestjs/common';
import { PartnerInvited } from '#partners';
import { DomainEvents } from '#platform';
import { inLanguage } from '../domain/letters.js';
import { partnerLetter } from '../domain/partner-letter.js';
import { Mailer } from '../infrastructure/mailer.js';

/** Mails the invitation of a partner or salesperson. No preference turns it off. */
@Injectable()
export class PartnerMail {
  constructor(events: DomainEvents, mailer: Mailer) {
    events.on(PartnerInvited, ({ invitation }) =>
      mailer.send(invitation.email, inLanguage(partnerLetter(invitation), invitation.language)),
    );
  }
}
