import { Injectable } from '@nestjs/common';
import { SignUpRepeated, VerificationCodeIssued } from '#identity';
import { DomainEvents } from '#platform';
import { alreadyRegisteredLetter, inLanguage, verificationLetter } from '../domain/letters.js';
import { Mailer } from '../infrastructure/mailer.js';

@Injectable()
export class AccountMail {
  constructor(events: DomainEvents, mailer: Mailer) {
    events.on(VerificationCodeIssued, ({ email, code, validMinutes, language }) =>
      mailer.send(email, inLanguage(verificationLetter(code, validMinutes), language)),
    );
    events.on(SignUpRepeated, ({ email, language }) =>
      mailer.send(email, inLanguage(alreadyRegisteredLetter, language)),
    );
  }
}
