import type { Language } from '#identity';

export interface Wording {
  subject: string;
  text: string;
}

export type Letter = Record<Language, Wording>;

/** Both languages, Korean first, when the reader's is not known. */
export function inLanguage(letter: Letter, language: Language | undefined): Wording {
  if (language) return letter[language];
  return {
    subject: `${letter.ko.subject} / ${letter.en.subject}`,
    text: `${letter.ko.text}\n\n${letter.en.text}`,
  };
}

export function verificationLetter(code: string, minutes: number): Letter {
  return {
    ko: {
      subject: '이메일 인증 코드',
      text: `인증 코드: ${code}\n\n${minutes}분 안에 입력해 주세요. 직접 요청하지 않으셨다면 이 메일은 무시하셔도 됩니다.`,
    },
    en: {
      subject: 'Your verification code',
      text: `Your verification code: ${code}\n\nEnter it within ${minutes} minutes. If you did not ask for it, ignore this mail.`,
    },
  };
}

export const alreadyRegisteredLetter: Letter = {
  ko: {
    subject: '이미 가입된 이메일입니다',
    text: '이 주소로 회원가입 요청이 있었지만 이미 계정이 있습니다. 기존 계정으로 로그인해 주세요. 직접 요청하지 않으셨다면 이 메일은 무시하셔도 됩니다.',
  },
  en: {
    subject: 'You already have an account',
    text: 'Someone asked to sign up with this address, but it already has an account. Please sign in instead. If it was not you, ignore this mail.',
  },
};
