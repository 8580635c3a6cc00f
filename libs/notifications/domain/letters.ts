import type { Language, Purpose } from '#identity';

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

const CODE_NAMES: Record<Purpose, Record<Language, string>> = {
  SIGN_UP: { ko: '이메일 인증 코드', en: 'Your verification code' },
  EMAIL_CHANGE: { ko: '새 이메일 주소 인증 코드', en: 'The code for your new e-mail address' },
  PASSWORD_RESET: { ko: '비밀번호 재설정 코드', en: 'Your password reset code' },
};

export function codeLetter(purpose: Purpose, code: string, minutes: number): Letter {
  const { ko, en } = CODE_NAMES[purpose];
  return {
    ko: {
      subject: ko,
      text: `${ko}: ${code}\n\n${minutes}분 안에 입력해 주세요. 직접 요청하지 않으셨다면 이 메일은 무시하셔도 됩니다.`,
    },
    en: {
      subject: en,
      text: `${en}: ${code}\n\nEnter it within ${minutes} minutes. If you did not ask for it, ignore this mail.`,
    },
  };
}

export const alreadyRegisteredLetter: Letter = {
  ko: {
    subject: '이미 가입된 이메일입니다',
    text: '이 주소를 등록하려는 요청이 있었지만 이미 계정이 있습니다. 기존 계정으로 로그인해 주세요. 직접 요청하지 않으셨다면 이 메일은 무시하셔도 됩니다.',
  },
  en: {
    subject: 'You already have an account',
    text: 'Someone asked to register this address, but it already has an account. Please sign in instead. If it was not you, ignore this mail.',
  },
};

const SECURITY_CHANGES = {
  password: { ko: '비밀번호가 변경되었습니다', en: 'Your password was changed' },
  email: { ko: '계정의 이메일 주소가 변경되었습니다', en: "Your account's e-mail address was changed" },
  secondFactor: {
    ko: '2단계 인증 설정이 변경되었습니다',
    en: 'Your two-step verification was turned on or off',
  },
  unlinked: { ko: '소셜 계정 연결이 해제되었습니다', en: 'A social account was unlinked from your account' },
  linked: { ko: '소셜 계정이 연결되었습니다', en: 'A social account was linked to your account' },
};

export function securityLetter(change: keyof typeof SECURITY_CHANGES): Letter {
  const { ko, en } = SECURITY_CHANGES[change];
  return {
    ko: { subject: ko, text: `${ko}.\n\n직접 하신 일이 아니라면 바로 판매자에게 알려 주세요.` },
    en: { subject: en, text: `${en}.\n\nIf this was not you, contact the vendor at once.` },
  };
}

export function invitationLetter(
  organization: string,
  details: { inviter: string; invitationId: string; validDays: number },
): Letter {
  const { inviter, invitationId, validDays } = details;
  return {
    ko: {
      subject: `${organization} 조직 초대`,
      text: `${inviter} 님이 "${organization}" 조직에 초대했습니다.\n\n${validDays}일 안에 이 주소로 로그인하거나 가입한 뒤 초대를 수락해 주세요.\n초대 번호: ${invitationId}`,
    },
    en: {
      subject: `Invitation to ${organization}`,
      text: `${inviter} has invited you to the organization "${organization}".\n\nWithin ${validDays} days, sign in or sign up with this address and accept the invitation.\nInvitation: ${invitationId}`,
    },
  };
}
