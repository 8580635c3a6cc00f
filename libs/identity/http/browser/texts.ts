import type { Language } from '../../domain/user.js';

const en = {
  signIn: 'Sign in',
  continueTo: (client: string): string => `You are signing in to ${client}.`,
  email: 'E-mail address',
  password: 'Password',
  or: 'or',
  providers: { kakao: 'Kakao', naver: 'Naver', google: 'Google' },
  continueWith: (provider: string): string => `Continue with ${provider}`,
  cancel: 'Cancel',
  next: 'Continue',
  signInToLink: (provider: string): string =>
    `This ${provider} account is not linked yet. If your address already has an account, sign in to it as you usually do; you can then link ${provider}.`,
  askEmailTitle: 'Confirm your e-mail address',
  askEmail: (provider: string): string =>
    `${provider} gave us no confirmed address. We will mail you a code to create your account.`,
  sendCode: 'Send the code',
  haveAccount: 'I already have an account',
  askCodeTitle: 'Enter the code',
  askCode: (email: string): string =>
    `We sent a mail to ${email}. If it says that you already have an account, sign in to that one instead.`,
  code: 'Six-digit code',
  otherAddress: 'Use another address, or send it again',
  secondFactorTitle: 'Two-step verification',
  otp: 'Code from your authenticator, or a recovery code',
  linkTitle: (provider: string): string => `Link ${provider}?`,
  linkQuestion: (provider: string, email: string): string =>
    `The ${provider} account you just used could then sign in to ${email}.`,
  link: 'Link',
  skip: 'Not now',
  deviceTitle: 'Connect a device',
  userCode: 'The code shown on the device',
  approveQuestion: (client: string, email: string): string =>
    `${client} will be signed in as ${email}. Allow it only if you started this yourself and the device shows this code:`,
  approve: 'Allow',
  deny: 'Deny',
  done: 'Done',
  notices: {
    signedIn: 'Your account is ready. You can close this window and sign in from the application.',
    linked: 'The account is linked. You can close this window.',
    deviceApproved: 'The device is connected. You can close this window.',
    deviceDenied: 'The device was not connected. You can close this window.',
  },
  problemTitle: 'We could not sign you in',
  problems: {
    INVALID_CREDENTIALS: 'The e-mail address or password is wrong.',
    INVALID_SECOND_FACTOR: 'The code is wrong, or was already used.',
    INVALID_VERIFICATION_CODE: 'The code is wrong or has expired. After five wrong tries, send a new one.',
    INVALID_USER_CODE: 'The code is wrong or has expired. Check the device.',
    VALIDATION_ERROR: 'Something that you entered is missing or not in the right form.',
    ACCOUNT_DISABLED: 'This account is disabled. Please contact the vendor.',
    RATE_LIMITED: 'There were too many attempts. Please wait a while and try again.',
    SIGN_IN_EXPIRED:
      'This sign-in has expired, is already finished, or began in another browser. Please start again, with cookies allowed.',
    SECOND_FACTOR_REQUIRED: 'Enter your two-step verification code first.',
    SOCIAL_CANCELED: 'The sign-in was cancelled. Nothing has changed.',
    SOCIAL_FAILED: 'The login provider did not answer properly. Please try again in a moment.',
    SOCIAL_ACCOUNT_TAKEN:
      'That account is linked to someone else, or you have already linked another from this provider.',
    PROVIDER_NOT_FOUND: 'This way of signing in is not available here.',
    RETURN_NOT_ALLOWED: 'The page that sent you here asked to return to an address that is not allowed.',
    INVALID_CLIENT:
      'The application that sent you here is not registered, or asked to return to an address that is not its own.',
    INTERNAL_ERROR: 'Something went wrong on our side. Please try again in a moment.',
  },
};

export type Texts = typeof en;

const ko: Texts = {
  signIn: '로그인',
  continueTo: (client) => `${client}에 로그인합니다`,
  email: '이메일 주소',
  password: '비밀번호',
  or: '또는',
  providers: { kakao: '카카오', naver: '네이버', google: 'Google' },
  continueWith: (provider) => `${provider}로 계속하기`,
  cancel: '취소',
  next: '계속',
  signInToLink: (provider) =>
    `아직 연결되지 않은 ${provider} 계정입니다. 이미 가입한 이메일이라면 평소 방법으로 로그인해 주세요. 그다음 ${provider} 계정을 연결할 수 있습니다.`,
  askEmailTitle: '이메일 주소 확인',
  askEmail: (provider) =>
    `${provider}에서 확인된 이메일 주소를 받지 못했습니다. 계정을 만들 수 있도록 인증 코드를 보내 드립니다.`,
  sendCode: '인증 코드 보내기',
  haveAccount: '이미 계정이 있습니다',
  askCodeTitle: '인증 코드 입력',
  askCode: (email) =>
    `${email} 주소로 메일을 보냈습니다. 이미 가입되어 있다는 안내를 받으셨다면 그 계정으로 로그인해 주세요.`,
  code: '6자리 인증 코드',
  otherAddress: '다른 주소 사용 또는 다시 보내기',
  secondFactorTitle: '2단계 인증',
  otp: '인증 앱의 코드 또는 복구 코드',
  linkTitle: (provider) => `${provider} 계정을 연결할까요?`,
  linkQuestion: (provider, email) =>
    `연결하면 방금 사용한 ${provider} 계정으로 ${email} 계정에 로그인할 수 있습니다.`,
  link: '연결',
  skip: '나중에',
  deviceTitle: '기기 연결',
  userCode: '기기에 표시된 코드',
  approveQuestion: (client, email) =>
    `${client}에 ${email} 계정으로 로그인합니다. 직접 시작한 요청이고 기기에 아래 코드가 보일 때만 허용해 주세요.`,
  approve: '허용',
  deny: '거부',
  done: '완료',
  notices: {
    signedIn: '계정이 준비되었습니다. 이 창을 닫고 애플리케이션에서 로그인해 주세요.',
    linked: '계정이 연결되었습니다. 이 창을 닫으셔도 됩니다.',
    deviceApproved: '기기가 연결되었습니다. 이 창을 닫으셔도 됩니다.',
    deviceDenied: '기기를 연결하지 않았습니다. 이 창을 닫으셔도 됩니다.',
  },
  problemTitle: '로그인하지 못했습니다',
  problems: {
    INVALID_CREDENTIALS: '이메일 주소 또는 비밀번호가 올바르지 않습니다.',
    INVALID_SECOND_FACTOR: '코드가 올바르지 않거나 이미 사용되었습니다.',
    INVALID_VERIFICATION_CODE:
      '코드가 올바르지 않거나 만료되었습니다. 다섯 번 틀렸다면 새 코드를 받아 주세요.',
    INVALID_USER_CODE: '코드가 올바르지 않거나 만료되었습니다. 기기를 확인해 주세요.',
    VALIDATION_ERROR: '입력하지 않았거나 형식이 올바르지 않은 항목이 있습니다.',
    ACCOUNT_DISABLED: '사용이 중지된 계정입니다. 판매자에게 문의해 주세요.',
    RATE_LIMITED: '시도 횟수가 너무 많습니다. 잠시 후 다시 시도해 주세요.',
    SIGN_IN_EXPIRED:
      '만료되었거나, 이미 끝났거나, 다른 브라우저에서 시작한 로그인입니다. 쿠키를 허용하고 처음부터 다시 시도해 주세요.',
    SECOND_FACTOR_REQUIRED: '먼저 2단계 인증 코드를 입력해 주세요.',
    SOCIAL_CANCELED: '로그인이 취소되었습니다. 변경된 내용은 없습니다.',
    SOCIAL_FAILED: '로그인 서비스가 정상적으로 응답하지 않았습니다. 잠시 후 다시 시도해 주세요.',
    SOCIAL_ACCOUNT_TAKEN: '다른 사용자에게 연결된 계정이거나, 같은 서비스의 다른 계정을 이미 연결하셨습니다.',
    PROVIDER_NOT_FOUND: '여기에서는 사용할 수 없는 로그인 방법입니다.',
    RETURN_NOT_ALLOWED: '허용되지 않은 주소로 돌아가려는 요청입니다.',
    INVALID_CLIENT: '등록되지 않은 애플리케이션이거나, 등록되지 않은 주소로 돌아가려는 요청입니다.',
    INTERNAL_ERROR: '서버에 문제가 생겼습니다. 잠시 후 다시 시도해 주세요.',
  },
};

export const TEXTS: Record<Language, Texts> = { ko, en };

export function problemText({ problems }: Texts, code: string): string {
  return (problems as Record<string, string>)[code] ?? problems.SIGN_IN_EXPIRED;
}
