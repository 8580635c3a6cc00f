import { ApiError } from '../data/transport';
import { language, t } from './language';

/** The server explains itself in English. These are the refusals that a customer can meet. */
const KOREAN: Record<string, string> = {
  VALIDATION_ERROR: '입력한 내용을 확인해 주세요.',
  ACCESS_DENIED: '권한이 없습니다.',
  PAYLOAD_TOO_LARGE: '파일이 너무 큽니다.',
  INVALID_CREDENTIALS: '이메일 또는 비밀번호가 올바르지 않습니다.',
  WRONG_PASSWORD: '비밀번호가 올바르지 않습니다.',
  INVALID_VERIFICATION_CODE: '인증 코드가 올바르지 않거나 만료되었습니다.',
  INVALID_SECOND_FACTOR: '2단계 인증 코드가 올바르지 않습니다.',
  SECOND_FACTOR_REQUIRED: '2단계 인증이 필요합니다.',
  RECENT_SIGN_IN_REQUIRED: '로그아웃한 뒤 다시 로그인하고 10분 안에 시도해 주세요.',
  ACCOUNT_DISABLED: '비활성화된 계정입니다. 판매자에게 문의해 주세요.',
  EMAIL_TAKEN: '이미 사용 중인 이메일입니다.',
  SIGN_IN_EXPIRED: '로그인 시간이 지났습니다. 다시 시도해 주세요.',
  LAST_SIGN_IN_METHOD: '마지막 로그인 수단은 해제할 수 없습니다. 먼저 비밀번호를 설정해 주세요.',
  LAST_ADMIN: '마지막 관리자에게는 할 수 없는 작업입니다.',
  OWNER_MUST_TRANSFER: '먼저 조직의 소유권을 넘겨 주세요.',
  ORGANIZATION_NOT_EMPTY: '다른 구성원이 남아 있습니다.',
  ALREADY_MEMBER: '이미 구성원입니다.',
  TOO_MANY_ORGANIZATIONS: '조직을 더 만들 수 없습니다.',
  COUPON_NOT_FOUND: '없는 쿠폰 코드입니다.',
  COUPON_EXPIRED: '사용 기간이 지난 쿠폰입니다.',
  COUPON_NOT_APPLICABLE: '이 주문에는 쓸 수 없는 쿠폰입니다.',
  COUPON_EXHAUSTED: '모두 소진된 쿠폰입니다.',
  COUPON_ALREADY_USED: '이미 사용한 쿠폰입니다.',
  COUPON_ALREADY_APPLIED: '이미 다른 쿠폰이 적용되어 있습니다.',
  REFERRAL_CODE_NOT_FOUND: '없는 추천 코드입니다.',
  REFERRAL_CODE_INACTIVE: '더 이상 쓸 수 없는 추천 코드입니다.',
  SELF_REFERRAL: '본인의 추천 코드는 쓸 수 없습니다.',
  ALREADY_SUBSCRIBED: '이미 이 제품을 이용 중입니다. 요금제를 변경하거나 추가 라이선스로 구매해 주세요.',
  PRICE_NOT_AVAILABLE: '지금은 판매하지 않는 가격입니다.',
  PLAN_NOT_AVAILABLE: '지금은 판매하지 않는 요금제입니다.',
  ADD_ON_NOT_AVAILABLE: '지금은 판매하지 않는 부가 상품입니다.',
  PAYMENT_DECLINED: '결제가 거절되었습니다. 다른 결제 수단을 이용해 주세요.',
  CARD_REJECTED: '카드를 등록하지 못했습니다.',
  TOO_MANY_CARDS: '카드를 더 등록할 수 없습니다.',
  PAYMENT_IN_PROGRESS: '진행 중인 결제가 있습니다. 끝난 뒤 다시 시도해 주세요.',
  PAYMENT_GATEWAY_ERROR: '결제 대행사에 연결하지 못했습니다. 잠시 후 다시 시도해 주세요.',
  AMOUNT_MISMATCH: '결제 금액이 주문과 다릅니다. 결제되지 않았습니다.',
  ORDER_EXPIRED: '주문이 만료되었습니다. 결제되지 않았습니다.',
  ORDER_NOT_OPEN: '이미 처리된 주문입니다.',
  NO_PAYMENT_METHOD: '먼저 카드를 등록해 주세요.',
  AUTO_RENEWAL_UNAVAILABLE: '등록된 카드는 원화 결제에만 쓸 수 있습니다.',
  BANK_TRANSFER_UNAVAILABLE: '이 통화는 계좌 이체를 지원하지 않습니다.',
  TRIAL_ALREADY_USED: '이미 무료 체험을 이용하셨습니다.',
  TRIAL_NOT_AVAILABLE: '무료 체험이 없는 제품입니다.',
  INVALID_SUBSCRIPTION_STATE: '현재 구독 상태에서는 할 수 없습니다.',
  PAUSE_NOT_ALLOWED: '지금은 일시 정지할 수 없습니다.',
  SAME_PRICE: '현재 이용 중인 조건과 같습니다.',
  PLAN_CHANGE_SCHEDULED: '예약된 요금제 변경을 먼저 취소해 주세요.',
  DEVICES_OVER_LIMIT: '새 요금제의 한도보다 기기가 많습니다. 먼저 기기를 해제해 주세요.',
  SEATS_OVER_LIMIT: '새 좌석 수보다 배정된 좌석이 많습니다.',
  USAGE_OVER_LIMIT: '사용량이 새 요금제의 한도를 넘습니다.',
  SEAT_LIMIT_EXCEEDED: '남은 좌석이 없습니다.',
  REDEEM_CODE_NOT_FOUND: '없는 리딤 코드입니다.',
  REDEEM_ALREADY_CLAIMED: '이미 등록한 코드입니다.',
  REDEEM_ENDED: '등록 기간이 끝난 코드입니다.',
  REDEEM_NOT_STARTED: '아직 등록 기간이 아닙니다.',
  REDEEM_USED_UP: '모두 사용된 코드입니다.',
  REDEEM_WRONG_DOMAIN: '이 이메일 주소로는 쓸 수 없는 코드입니다.',
  LICENSE_NOT_FOUND: '라이선스가 없습니다.',
  LICENSE_PENDING: '라이선스가 아직 시작되지 않았습니다.',
  LICENSE_EXPIRED: '라이선스가 만료되었습니다.',
  LICENSE_SUSPENDED: '라이선스가 정지되었습니다.',
  LICENSE_REVOKED: '라이선스가 회수되었습니다.',
  ACTIVATION_LIMIT_EXCEEDED: '등록할 수 있는 기기 수를 모두 사용했습니다.',
  ALL_LICENSES_FULL: '동시에 실행할 수 있는 수를 모두 사용 중입니다.',
  TRANSFER_LIMIT_EXCEEDED: '최근 30일의 기기 변경 횟수를 모두 사용했습니다.',
  OFFLINE_NOT_ALLOWED: '오프라인 사용을 지원하지 않는 라이선스입니다.',
};

const IN_BOTH: Record<string, string> = {
  NO_CONNECTION: t(
    'The server could not be reached. Check your connection and try again.',
    '서버에 연결하지 못했습니다. 인터넷 연결을 확인하고 다시 시도해 주세요.',
  ),
  INTERNAL_ERROR: t(
    'Something went wrong on our side. Please try again in a moment.',
    '서버에 문제가 생겼습니다. 잠시 후 다시 시도해 주세요.',
  ),
  RATE_LIMITED: t(
    'Too many tries. Please wait a little.',
    '요청이 너무 많습니다. 잠시 후 다시 시도해 주세요.',
  ),
  ALREADY_SUBSCRIBED: t(
    'You already have this product. Change your plan, or buy an additional licence.',
    KOREAN.ALREADY_SUBSCRIBED ?? '',
  ),
  QUOTE_OUTDATED: t(
    'The amount was out of date. Check the new one and confirm again.',
    '견적이 만료되었습니다. 새 금액을 확인하고 다시 눌러 주세요.',
  ),
  IDEMPOTENCY_KEY_REUSED: t(
    'Your earlier try got through. Reload the page to see what became of it.',
    '앞선 요청이 이미 접수되었습니다. 새로 고침해서 결과를 확인해 주세요.',
  ),
  UNAUTHORIZED: t('Please sign in again.', '다시 로그인해 주세요.'),
};

export function explainCode(code: string, message: string): string {
  const known = IN_BOTH[code] ?? (language === 'ko' ? KOREAN[code] : message);
  return (
    known ?? (code.endsWith('NOT_FOUND') ? '찾을 수 없습니다.' : `요청을 처리하지 못했습니다. (${message})`)
  );
}

export function explain(error: unknown): string {
  if (!(error instanceof ApiError)) return error instanceof Error ? error.message : String(error);
  const text = explainCode(error.code, error.message);
  return error.code === 'VALIDATION_ERROR' ? t(text, `${text} (${error.message})`) : text;
}

/** What the server found wrong with one field, or with something inside it. */
export function complaintAbout(name: string, error: unknown): string | undefined {
  if (!(error instanceof ApiError) || error.code !== 'VALIDATION_ERROR' || !Array.isArray(error.details))
    return undefined;
  const problem = (error.details as { field: string; message: string }[]).find(
    ({ field }) => field === name || field.startsWith(`${name}.`) || field.startsWith(`${name}[`),
  );
  const complaint = problem?.message.replace(new RegExp(`^${name} (.)`), (_all, first: string) =>
    first.toUpperCase(),
  );
  return complaint && t(complaint, `값을 확인해 주세요. (${complaint})`);
}

export function hasCode(error: unknown, code: string): boolean {
  return error instanceof ApiError && error.code === code;
}
