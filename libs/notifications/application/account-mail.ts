import { Injectable } from '@nestjs/common';
import {
  AddressAlreadyRegistered,
  EmailChanged,
  type Language,
  MemberInvited,
  PasswordChanged,
  SecondFactorChanged,
  SocialAccountLinked,
  SocialAccountUnlinked,
  VerificationCodeIssued,
} from '#identity';
import { DomainEvents } from '#platform';
import {
  alreadyRegisteredLetter,
  codeLetter,
  inLanguage,
  invitationLetter,
  type Letter,
  securityLetter,
} from '../domain/letters.js';
import { Mailer } from '../infrastructure/mailer.js';

/** Mail about an account's access. No preference turns it off. */
@Injectable()
export class AccountMail {
  constructor(events: DomainEvents, mailer: Mailer) {
    const send = (to: { email: string; language?: Language }, letter: Letter): Promise<void> =>
      mailer.send(to.email, inLanguage(letter, to.language));

    events.on(VerificationCodeIssued, ({ mail }) =>
      send(mail, codeLetter(mail.purpose, mail.code, mail.validMinutes)),
    );
    events.on(AddressAlreadyRegistered, ({ owner }) => send(owner, alreadyRegisteredLetter));
    events.on(MemberInvited, ({ organization, mail }) =>
      send(mail, invitationLetter(organization.name, mail)),
    );
    events.on(PasswordChanged, ({ user }) => send(user, securityLetter('password')));
    events.on(EmailChanged, ({ user, formerEmail }) =>
      send({ ...user, email: formerEmail }, securityLetter('email')),
    );
    events.on(SecondFactorChanged, ({ user }) => send(user, securityLetter('secondFactor')));
    events.on(SocialAccountLinked, ({ user }) => send(user, securityLetter('linked')));
    events.on(SocialAccountUnlinked, ({ user }) => send(user, securityLetter('unlinked')));
  }
}
