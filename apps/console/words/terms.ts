import { t } from './language';

/** The API's statuses and other choices. */
const TERMS: Record<string, string> = {
  ACTIVE: t('Active', '사용 중'), INACTIVE: t('Inactive', '비활성'), PENDING: t('Pending', '대기'), EXPIRED: t('Expired', '만료'), EXPIRING: t('Expiring', '만료 임박'),
  EXPIRED_GRACE: t('In grace', '유예 중'), EXPIRED_HARD: t('Expired', '만료'), SUSPENDED: t('Suspended', '정지'), REVOKED: t('Revoked', '회수'),
  TRIAL: t('Trial', '체험'), PAST_DUE: t('Past due', '연체'), PAUSED: t('Paused', '일시 정지'), CANCELED: t('Cancelled', '취소'), DISABLED: t('Disabled', '비활성'), DELETED: t('Deleted', '삭제'),
  WAITING_FOR_DEPOSIT: t('Awaiting deposit', '입금 대기'), PAID: t('Paid', '완료'), PARTIALLY_REFUNDED: t('Partly refunded', '부분 환불'), REFUNDED: t('Refunded', '환불'), FAILED: t('Failed', '실패'),
  OPEN: t('Open', '미납'), VOID: t('Void', '무효'), UNCOLLECTIBLE: t('Written off', '대손'), DONE: t('Done', '완료'), SUBMITTED: t('To approve', '승인 대기'), APPROVED: t('Approved', '승인'), REJECTED: t('Rejected', '반려'),
  HIDDEN: t('Hidden', '숨김'), DEPRECATED: t('Deprecated', '판매 중단'), RETIRED: t('Retired', '폐기'), INVITED: t('Invited', '초대됨'), DEACTIVATED: t('Deactivated', '비활성'),
  DELIVERED: t('Delivered', '전달됨'), APPLIED: t('Applied', '반영'), IGNORED: t('Ignored', '무시'), WAITING: t('Waiting', '대기'), GRANTED: t('Granted', '부여'), ENDED: t('Ended', '종료'),
  WITHDRAWN: t('Withdrawn', '철회'), ERASED: t('Erased', '삭제'), SENT: t('Sent', '발송'), TURNED_OFF: t('Turned off', '수신 거부'), OUTDATED: t('Outdated', '유효하지 않음'),

  SUBSCRIPTION: t('Subscription', '구독'), PERPETUAL: t('Perpetual', '영구'), FLOATING: t('Floating', '공유'), NAMED: t('Named', '지정'), USER: t('User', '사용자'), ORG: t('Organization', '조직'),
  COMMERCIAL: t('Commercial', '상업'), RESEARCH: t('Research', '연구'), EDUCATION: t('Education', '교육'), INTERNAL: t('Internal', '내부'),
  DAY: t('Day', '일'), WEEK: t('Week', '주'), MONTH: t('Month', '월'), YEAR: t('Year', '년'), PERIOD: t('Billing period', '결제 기간'), ROLLING: t('Rolling days', '최근 N일'), TOTAL: t('In all', '전체'),
  CONSUME: t('Used', '사용'), GIVE_BACK: t('Given back', '반환'), SET: t('Set', '설정'), RESET: t('Reset', '초기화'),
  WINDOW: t('Toss Payments', '토스페이먼츠'), CARD: t('Saved card', '등록된 카드'), BANK_TRANSFER: t('Bank transfer', '계좌 이체'),
  CHECKOUT: t('Purchase', '구매'), SUBSCRIBE: t('New subscription', '구독 시작'), COMPLIMENTARY: t('Complimentary', '무상 제공'), RENEWAL: t('Renewal', '자동 갱신'),
  MANUAL_RENEWAL: t('Renewal by hand', '수동 갱신'), PLAN_CHANGE: t('Plan change', '요금제 변경'), TOP_UP: t('Top-up', '충전'),
  GRANT: t('Grant', '지급'), SPEND: t('Spent', '사용'), RETURN: t('Returned', '반환'), EXPIRY: t('Expired', '만료'), WITHDRAWAL: t('Withdrawn', '회수'),
  PERCENT: t('Percent', '정률'), FIXED: t('Fixed amount', '정액'), TRIAL_DAYS: t('Trial days', '체험 일수'), UPGRADE: t('Upgrade', '업그레이드'), DOWNGRADE: t('Downgrade', '다운그레이드'),
  NOW: t('Now', '즉시'), PERIOD_END: t("At the period's end", '기간 종료 시'), INVOICE_NOW: t('Invoice now', '즉시 청구'), NEXT_INVOICE: t('On the next invoice', '다음 청구서에 합산'), WAIVE: t('Waive', '면제'),
  PAID_LATE: t('Paid after it lapsed', '기한 후 결제'), NO_LONGER_FITS: t('No longer fitted', '조건 불일치'), AMOUNT_MISMATCH: t('Another amount was paid', '금액 불일치'),
  CREDIT_SHORTFALL: t('Credit shortfall', '크레딧 부족분'), COUPON_OVER_LIMIT: t('Coupon over its limit', '쿠폰 한도 초과'),
  PLAN_CHANGE_AFFECTED: t('A plan change is affected', '요금제 변경에 영향'), PRORATION_UNBILLED: t('Proration never billed', '미청구 정산금'),
  PARTNER: t('Partner', '파트너'), SALES: t('Sales staff', '영업 담당'), ACCRUAL: t('Earned', '적립'), REFUND: t('Refund', '환불'), DEPOSIT_REVERSAL: t('Deposit reversed', '입금 취소'),
  STAFF: t('Staff', '직원'), GATEWAY: 'Toss', ACTIVITY: t('Activity', '활동'), USER_CHANGE: t("User's change", '사용자 변경'), ADMIN: t('Staff', '관리'),
  VALID: t('Valid', '유효'), INVALID: t('Invalid', '무효'), MISSING: t('Missing', '없음'), NOT_CHECKED: t('Not checked', '확인 안 함'),
  GUMROAD: 'Gumroad', LATPEED: t('Latpeed', '래피드'), BASIC: 'Basic', PRO: 'Pro', DMY: t('Day, month, year', '일, 월, 년'), MDY: t('Month, day, year', '월, 일, 년'),
  owner: t('Owner', '소유자'), admin: t('Administrator', '관리자'), member: t('Member', '구성원'), manager: t('Manager', '매니저'), finance: t('Finance', '재무'), support: t('Support', '고객 지원'),
  user: t('Customer', '고객'), password: t('Password', '비밀번호'), kakao: t('Kakao', '카카오'), naver: t('Naver', '네이버'), google: 'Google', ko: '한국어', en: 'English',
  true: t('Yes', '예'), false: t('No', '아니요'),
  createdAt: t('Start', '시작일'), currentPeriodEnd: t('Paid until', '결제 기간 종료'), amount: t('Amount', '금액'), nextChargeAt: t('Next charge', '다음 결제일'),
};

/** One that a newer server has added shows as it is. */
export function term(value: string): string {
  return TERMS[value] ?? value;
}
