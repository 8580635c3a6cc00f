import { language } from './language';

/** The audit trail's actions are `subject.verb` in plain English, so only Korean needs a glossary. */
const SUBJECTS: Record<string, string> = {
  user: '사용자', license: '라이선스', order: '주문', subscription: '구독', invoice: '청구서', credit: '크레딧', organization: '조직', product: '제품', plan: '요금제',
  price: '가격', promotion: '쿠폰', partner: '파트너', notice: '알림', import: '가져오기', export: '내보내기', 'api-key': 'API 키', 'oauth-client': 'OAuth 클라이언트',
  'redeem-campaign': '리딤 캠페인', 'signing-key': '서명 키', 'add-on': '부가 상품', 'bank-account': '입금 계좌', 'bank-transfer': '계좌 이체', 'payment-method': '카드',
  'webhook-endpoint': '웹훅', 'webhook-delivery': '웹훅 전송', 'store-delivery': '스토어 수신', 'waiting-license': '대기 라이선스', 'commission-rule': '수수료 규칙',
};

const VERBS: Record<string, string> = {
  created: '생성', edited: '수정', deleted: '삭제', added: '추가', removed: '삭제', issued: '발급', started: '시작', renewed: '갱신', extended: '연장', shortened: '단축', expired: '만료',
  suspended: '정지', reinstated: '정지 해제', revoked: '회수', paused: '일시 정지', resumed: '재개', canceled: '취소', cancelled: '취소', reactivated: '다시 시작', transferred: '이전',
  overridden: '조건 변경', imported: '가져옴', placed: '접수', paid: '결제', fulfilled: '처리 완료', failed: '실패', refunded: '환불', closed: '종료', flagged: '검토 요청', reviewed: '검토 완료',
  discounted: '할인', opened: '발행', voided: '무효 처리', credited: '감액', posted: '변동', configured: '설정 변경', rescheduled: '일정 변경', disabled: '비활성화', enabled: '활성화',
  submitted: '제출', approved: '승인', rejected: '반려', invited: '초대', joined: '참여', completed: '완료', replayed: '재처리', resent: '재발송',
  'signed-up': '가입', 'logged-in': '로그인', 'logged-out': '로그아웃', 'profile-changed': '프로필 변경', 'password-changed': '비밀번호 변경', 'email-changed': '이메일 변경',
  'role-changed': '역할 변경', 'second-factor-changed': '2단계 인증 변경', 'social-account-linked': '소셜 계정 연결', 'social-account-unlinked': '소셜 계정 해제',
  'device-activated': '기기 등록', 'device-deactivated': '기기 해제', 'stale-session-closed': '응답 없는 세션 종료', 'grace-began': '유예 시작', 'grace-changed': '유예 변경',
  'key-replaced': '키 교체', 'offline-grant-issued': '오프라인 활성화', 'offline-tokens-revoked': '오프라인 토큰 회수', 'seat-assigned': '좌석 배정', 'seat-withdrawn': '좌석 회수',
  'usage-reset': '사용량 초기화', 'usage-threshold-crossed': '사용 한도 근접', 'plan-changed': '요금제 변경', 'plan-change-scheduled': '요금제 변경 예약',
  'plan-change-called-off': '요금제 변경 취소', 'cancellation-scheduled': '해지 예약', 'renewal-failed': '갱신 실패', 'coupon-applied': '쿠폰 적용', 'coupon-removed': '쿠폰 해제',
  'deposit-requested': '입금 요청', 'deposit-reversed': '입금 취소', 'refund-requested': '환불 요청', 'refund-failed': '환불 실패', 'payment-requested': '결제 요청',
  'member-invited': '구성원 초대', 'member-joined': '구성원 참여', 'member-left': '구성원 탈퇴', 'member-role-changed': '구성원 역할 변경',
};

export function actionName(action: string): string {
  const [subject = '', verb = ''] = action.split('.');
  if (language === 'ko' && SUBJECTS[subject] && VERBS[verb]) return `${SUBJECTS[subject]} ${VERBS[verb]}`;
  const words = action.replace('license', 'licence').replace(/[.-]/g, ' ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}
