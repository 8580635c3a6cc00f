import type { PartnerInvitation } from '#partners';
import type { Letter } from './letters.js';

const KINDS = {
  PARTNER: {
    ko: { role: '파트너', pay: '수수료' },
    en: { role: 'a partner', pay: 'commission' },
  },
  SALES: {
    ko: { role: '영업 담당자', pay: '인센티브' },
    en: { role: 'a member of the sales staff', pay: 'incentives' },
  },
};

export function partnerLetter({ kind, code, hasAccount, url }: PartnerInvitation): Letter {
  const { ko, en } = KINDS[kind];
  return {
    ko: {
      subject: `${ko.role} 초대`,
      text: [
        `${ko.role}로 초대되었습니다.`,
        `추천 코드: ${code}`,
        '고객이 주문할 때 이 코드를 입력하면 그 주문과 이후의 갱신이 실적으로 기록됩니다.',
        `이 이메일 주소로 ${hasAccount ? '로그인' : '가입'}하면 고객 현황과 ${ko.pay}를 확인할 수 있습니다.\n${url}`,
      ].join('\n\n'),
    },
    en: {
      subject: `You are invited as ${en.role}`,
      text: [
        `You have been invited as ${en.role}.`,
        `Your referral code: ${code}`,
        'When a customer enters it with an order, that order and its renewals are credited to you.',
        `${hasAccount ? 'Sign in' : 'Sign up'} with this address to see your customers and ${en.pay}.\n${url}`,
      ].join('\n\n'),
    },
  };
}
