import { t } from './language';

/** What each field of the API is called. Tables, facts and forms name a field and get its label from here. */
export const LABELS = {
  // People and organizations
  email: t('E-mail', '이메일'), name: t('Name', '이름'), phone: t('Phone', '전화번호'), countryCode: t('Country', '국가'),
  language: t('Language', '언어'), password: t('Password', '비밀번호'), newPassword: t('New password', '새 비밀번호'),
  otp: t('Authenticator or recovery code', '인증 앱 코드 또는 복구 코드'), role: t('Role', '역할'),
  marketingMail: t('News and offers', '소식 및 혜택'), expiryReminders: t('Expiry and renewal reminders', '만료 및 갱신 알림'),
  newDeviceAlerts: t('New device alerts', '새 기기 알림'), quotaAlerts: t('Quota alerts', '사용 한도 알림'),
  showEmailToMembers: t('Show my address to fellow members', '구성원에게 내 이메일 공개'),
  secondFactorEnabled: t('Second factor', '2단계 인증'), hasPassword: t('Has a password', '비밀번호 설정'),
  method: t('Method', '방법'), provider: t('Provider', '제공자'), ip: t('Network address', 'IP 주소'), userAgent: t('Browser', '브라우저'),
  billingEmail: t('Billing address', '청구 이메일'), businessNumber: t('Business number', '사업자등록번호'),
  organizationName: t('Organization', '조직'), organizationId: t('Billed to', '청구 대상'), joinedAt: t('Joined', '가입일'),
  ownerType: t('Owner type', '소유자 유형'), ownerId: t('Owner', '소유자'), userId: t('User', '사용자'), actorId: t('By', '수행자'),

  // Everywhere
  id: t('Id', 'ID'), q: t('Search', '검색'), code: t('Code', '코드'), kind: t('Kind', '종류'), type: t('Type', '유형'), status: t('Status', '상태'),
  description: t('Description', '설명'), reason: t('Reason', '사유'), note: t('Note', '메모'), message: t('Message', '메시지'),
  isActive: t('Active', '사용'), createdAt: t('Date', '일시'), updatedAt: t('Updated', '수정일'), lastUsedAt: t('Last used', '최근 사용'),
  expiresAt: t('Expires', '만료일'), validFrom: t('Valid from', '시작일'), validUntil: t('Valid until', '종료일'), days: t('Days', '일수'),
  $from: t('From', '시작'), to: t('Before', '끝'), from: t('From', '시작'), count: t('Count', '개수'), version: t('Version', '버전'), since: t('Since', '적용일'),
  internalNotes: t('Internal notes', '내부 메모'), metadata: t('Metadata', '메타데이터'), source: t('Source', '출처'), file: t('File', '파일'),
  'translations.ko.name': t('Name in Korean', '한국어 이름'), 'translations.en.name': t('Name in English', '영어 이름'),
  'translations.ko.description': t('Description in Korean', '한국어 설명'), 'translations.en.description': t('Description in English', '영어 설명'),
  'translations.ko.termsText': t('Terms in Korean', '한국어 약관'), 'translations.en.termsText': t('Terms in English', '영어 약관'),

  // Catalogue
  productId: t('Product', '제품'), productCode: t('Product', '제품'), productName: t('Product', '제품'), gumroadProductId: t('Gumroad product id', 'Gumroad 제품 ID'),
  planId: t('Plan', '요금제'), planName: t('Plan', '요금제'), planCode: t('Plan code', '요금제 코드'), priceId: t('Price', '가격'), tier: t('Tier', '등급'),
  licenseType: t('Licence type', '라이선스 유형'), durationDays: t('Duration in days', '사용 기간(일)'), graceDays: t('Days of grace', '유예 기간(일)'),
  maxActivations: t('Devices', '기기 수'), maxConcurrentSessions: t('Sessions at once', '동시 실행 수'), allowOfflineDays: t('Days offline', '오프라인 허용(일)'),
  maxTransfersPer30Days: t('Device changes in 30 days', '30일간 기기 변경 수'), entitlements: t('Entitlements', '권한'), values: t('Values', '설정값'),
  limits: t('Quotas', '사용 한도'), seating: t('Seating', '좌석 방식'), guestsPerSeat: t('Guests per seat', '좌석당 게스트'),
  guestEntitlements: t("Guests' entitlements", '게스트 권한'), organizationTrialSeats: t("Seats in an organization's trial", '조직 체험 좌석 수'),
  isSignupTrial: t('Trial for new users', '신규 가입 체험판'), isFreePlan: t('Free plan', '무료 요금제'), isRecommended: t('Recommended', '추천'),
  isContactSales: t('Contact sales', '영업 문의'), features: t('Features shown', '표시 기능'), isIncluded: t('Included', '포함'), termsText: t('Terms', '약관'),
  licenseCount: t('Licences', '라이선스'), usableLicenseCount: t('Usable', '사용 가능'), subscriptionCount: t('Subscriptions', '구독'),
  interval: t('Billing', '결제 주기'), listAmount: t('List price', '정가'), seatBands: t('Volume bands', '수량별 단가'), minSeats: t('From seats', '최소 좌석'),
  maxSeats: t('Up to seats', '최대 좌석'), unitAmount: t('Per seat', '좌석당 금액'), pausable: t('Customers may pause', '고객이 일시 정지 가능'),
  trialDays: t('Trial days', '체험 기간(일)'), trialNeedsCard: t('Trial needs a card', '체험에 카드 필요'), rates: t('Rates', '가격'), addOns: t('Add-ons', '부가 상품'),
  maxQuantity: t('Most units', '최대 수량'), extraActivations: t('Extra devices', '추가 기기'), extraSessions: t('Extra sessions', '추가 동시 실행'),

  // Licences and usage
  licenseId: t('Licence', '라이선스'), licenseKey: t('Licence key', '라이선스 키'), usageCategory: t('Use', '용도'), graceUntil: t('Grace until', '유예 종료일'),
  issuedAt: t('Issued', '발행일'), statusReason: t('Reason for status', '상태 사유'), sourceOrderId: t('Order', '주문'), seats: t('Seats', '좌석'), isGuest: t('Guest', '게스트'),
  deviceDisplayName: t('Device', '기기'), deviceFingerprint: t('Fingerprint', '기기 식별자'), clientOs: t('System', '운영체제'), clientVersion: t('App version', '앱 버전'),
  lastSeenAt: t('Last seen', '최근 접속'), sessionOpen: t('Running', '실행 중'), offlineTokenExpiresAt: t('Offline until', '오프라인 만료'),
  metric: t('Metric', '항목'), limit: t('Limit', '한도'), per: t('Window', '집계 기간'), perResource: t('Per resource', '리소스별'), perSeat: t('Per seat', '좌석별'),
  resource: t('Resource', '리소스'), day: t('Day', '날짜'), sum: t('Total', '합계'), maximum: t('Largest', '최대'),
  totalLimit: t('Claims in all', '전체 등록 한도'), perUserLimit: t('Claims per user', '사용자당 등록 한도'), emailDomain: t('Only for domain', '이메일 도메인 제한'),
  claimCount: t('Claims', '등록 수'), hint: t('Code', '코드'), maxUses: t('Uses per code', '코드당 사용 횟수'), useCount: t('Used', '사용 수'),
  dateOrder: t('Order of 03/04/2027', '03/04/2027의 순서'), line: t('Line', '행'), imported: t('Rows to import', '가져올 행'), issued: t('With an account', '계정 있음'),
  waiting: t('Waiting for an account', '가입 대기'), alreadyImported: t('Imported before', '이미 가져옴'), errorCount: t('Errors', '오류'), warningCount: t('Warnings', '경고'),

  // Money
  orderId: t('Order', '주문'), orderName: t('Item', '상품'), amount: t('Amount', '금액'), currency: t('Currency', '통화'), total: t('Total', '합계'), quantity: t('Seats', '좌석 수'),
  channel: t('Payment method', '결제 방법'), creditApplied: t('Paid with credit', '크레딧 사용'), useCredit: t('Use credit', '크레딧 사용'), credit: t('Credit', '크레딧'),
  refundedAmount: t('Refunded', '환불 금액'), refundedCredit: t('Credit returned', '반환 크레딧'), paidAt: t('Paid', '결제일'), buyerEmail: t('Buyer', '구매자'),
  needsReview: t('Needs review', '검토 필요'), reviewReason: t('Needs review', '검토 필요'), outcomeUnknown: t('Outcome unknown', '결과 미확인'),
  failureMessage: t('Failure', '실패 사유'), prorated: t('Refund the unused time and end access', '남은 기간을 환불하고 사용 종료'),
  'refundAccount.bank': t('Bank code', '은행 코드'), 'refundAccount.accountNumber': t('Account number', '계좌번호'), 'refundAccount.holderName': t('Account holder', '예금주'),
  bankName: t('Bank', '은행'), accountNumber: t('Account number', '계좌번호'), holderName: t('Account holder', '예금주'), instructions: t('Instructions', '안내'),
  reference: t('Reference', '입금자명 또는 참조'), proofUrl: t('Link to proof', '증빙 링크'), remaining: t('Left', '잔액'),
  invoiceId: t('Invoice', '청구서'), number: t('Number', '번호'), vat: t('VAT', '부가세'), supplyAmount: t('Before VAT', '공급가액'), amountDue: t('To pay', '결제 금액'),
  dueAt: t('Due', '납부 기한'), periodStart: t('Period from', '기간 시작'), periodEnd: t('Period until', '기간 종료'),
  paymentMethodId: t('Card', '카드'), isDefault: t('Default', '기본'), couponCode: t('Coupon', '쿠폰'), referralCode: t('Referral code', '추천 코드'),
  discountType: t('Discount', '할인 유형'), discountValue: t('Value', '할인 값'), durationPeriods: t('For periods', '적용 횟수'), usageLimit: t('Uses in all', '전체 사용 한도'),
  perCustomerLimit: t('Uses per customer', '고객당 사용 한도'), usageCount: t('Used', '사용 수'),

  // Subscriptions
  subscriptionId: t('Subscription', '구독'), currentPeriodEnd: t('Paid until', '결제 기간 종료'), nextChargeAt: t('Next charge', '다음 결제일'), nextAmount: t('Next amount', '다음 결제 금액'),
  autoRenew: t('Renews automatically', '자동 갱신'), trialEndsAt: t('Trial ends', '체험 종료'), immediately: t('End access now', '지금 바로 종료'), feedback: t('Anything we could do better?', '개선할 점이 있나요?'),
  resumeAt: t('Resume on', '재개일'), additional: t('As a separate, additional licence', '별도의 추가 라이선스로'), when: t('When', '적용 시점'), effectiveAt: t('Takes effect', '적용일'),
  proration: t('Proration', '일할 정산'), charge: t('New plan', '새 요금'), toBalance: t('To your credit', '크레딧 적립'), sort: t('Sort by', '정렬'),

  // Reports
  month: t('Month', '월'), payments: t('Payments', '결제 건수'), paid: t('Paid', '결제액'), refunded: t('Refunded', '환불액'), netPaid: t('Net', '순 결제액'), revenue: t('Revenue', '매출'),
  creditSpent: t('Credit spent', '크레딧 사용'), failedPayments: t('Failed payments', '결제 실패'), lastPaidAt: t('Last paid', '최근 결제'), mrr: 'MRR', subscriptions: t('Subscriptions', '구독'),
  heldMrr: t('MRR on hold', '보류 MRR'), subscriptionsAtStart: t('At the start', '월초 구독'), churned: t('Lost', '이탈'), churnRate: t('Churn', '이탈률'), churnedMrr: t('MRR lost', '이탈 MRR'),
  started: t('Started', '시작'), converted: t('Converted', '전환'), lost: t('Lost', '이탈'), undecided: t('Undecided', '진행 중'), conversionRate: t('Conversion', '전환율'),

  // Partners
  partnerId: t('Partner', '파트너'), percent: t('Percent', '비율(%)'), effectiveFrom: t('From', '시작일'), effectiveUntil: t('Until', '종료일'), base: t('Base', '기준 금액'), earnedAt: t('Earned', '발생일'),

  // Integrations
  url: 'URL', events: t('Events', '이벤트'), eventType: t('Event', '이벤트'), endpointId: t('Endpoint', '엔드포인트'), pendingDeliveries: t('Pending', '대기'), attemptCount: t('Tries', '시도'),
  lastResponseStatus: t('Answer', '응답'), responseStatus: t('Answer', '응답'), responseBody: t('Body', '본문'), lastError: t('Error', '오류'), error: t('Error', '오류'), durationMs: 'ms',
  nextAttemptAt: t('Next try', '다음 시도'), overlapHours: t('Hours that the old secret still signs', '이전 시크릿 유지 시간'), store: t('Store', '스토어'), service: t('Service code', '서비스 코드'),
  plan: t('Plan', '요금제'), signature: t('Signature', '서명'), paidUntil: t('Paid until', '결제 기간 종료'), subject: t('Subject', '제목'), mailStatus: t('Mail', '메일'), mailError: t('Error', '오류'),
  scopes: t('Scopes', '권한 범위'), prefix: t('Key', '키'), revokedAt: t('Revoked', '폐기일'), clientId: t('Client id', '클라이언트 ID'), redirectUris: t('Redirect addresses', '리디렉션 주소'),
  deviceFlow: t('Device flow', '기기 인증'), confidential: t('Has a secret', '시크릿 사용'), action: t('Action', '작업'), category: t('Category', '분류'), targetType: t('Target type', '대상 유형'), targetId: t('Target id', '대상 ID'),
};

export type Label = keyof typeof LABELS;
