import { type Phrases, wording, type Writers } from './phrases.js';

export const licenseLetters: Writers<
  'LICENSE_ISSUED' | 'LICENSE_EXPIRING' | 'GRACE_BEGAN' | 'LICENSE_EXPIRED' | 'QUOTA_REACHED' | 'NEW_DEVICE'
> = {
  LICENSE_ISSUED: ({ validFrom, validUntil, seats, ...license }, say) =>
    wording(
      say.pick(
        `${license.isTrial ? '체험 ' : ''}라이선스가 발급되었습니다: ${say.title(license)}`,
        `Your ${license.isTrial ? 'trial ' : ''}licence has been issued: ${say.title(license)}`,
      ),
      say.pick(
        '애플리케이션에서 이 계정으로 로그인하시면 사용하실 수 있습니다.',
        'To use it, sign in from the application.',
      ),
      say.rows(
        ['라이선스', 'Licence', say.title(license)],
        ['좌석 수', 'Seats', seats > 1 ? String(seats) : null],
        ['시작', 'Valid from', say.time(validFrom)],
        ['종료', 'Valid until', validUntil === null ? say.pick('기한 없음', 'no end') : say.time(validUntil)],
      ),
    ),

  LICENSE_EXPIRING: ({ endsAt, days, ...license }, say) =>
    wording(
      say.pick(
        `라이선스가 ${say.within(days)} 만료됩니다: ${say.title(license)}`,
        `Your licence expires ${say.within(days)}: ${say.title(license)}`,
      ),
      say.pick(
        `${say.title(license)} 라이선스는 ${say.time(endsAt)}에 만료되며 자동으로 갱신되지 않습니다. 계속 사용하시려면 그 전에 연장해 주세요.`,
        `Your licence for ${say.title(license)} expires on ${say.time(endsAt)} and will not renew by itself. To keep using it, renew before then.`,
      ),
    ),

  GRACE_BEGAN: ({ endsAt, graceUntil, ...license }, say) =>
    wording(
      say.pick(
        `유예 기간이 시작되었습니다: ${say.title(license)}`,
        `Your grace period has begun: ${say.title(license)}`,
      ),
      say.pick(
        `${say.title(license)} 라이선스의 사용 기간이 ${say.time(endsAt)}에 끝났습니다. 유예 기간인 ${say.time(graceUntil)}까지는 그대로 사용하실 수 있으니 그 전에 연장해 주세요.`,
        `The term of your licence for ${say.title(license)} ended on ${say.time(endsAt)}. It keeps working until its grace period ends on ${say.time(graceUntil)}. Please renew before then.`,
      ),
    ),

  LICENSE_EXPIRED: ({ endsAt, ...license }, say) =>
    wording(
      say.pick(
        `${license.isTrial ? '체험 ' : ''}라이선스가 만료되었습니다: ${say.title(license)}`,
        `Your ${license.isTrial ? 'trial' : 'licence'} has expired: ${say.title(license)}`,
      ),
      say.pick(
        `${say.title(license)} 라이선스는 ${say.time(endsAt)}부터 사용할 수 없습니다. 구매하시면 바로 다시 사용하실 수 있습니다.`,
        `Your licence for ${say.title(license)} stopped working on ${say.time(endsAt)}. You can use the product again as soon as you buy a plan.`,
      ),
    ),

  QUOTA_REACHED: ({ metric, resource, limit, resetsAt, ...license }, say) =>
    wording(
      say.pick(`사용 한도에 도달했습니다: ${metric}`, `You have reached your quota: ${metric}`),
      say.pick(
        '한도를 모두 사용하셨습니다. 더 필요하시면 요금제를 올리거나 추가 상품을 구매해 주세요.',
        'Nothing is left of this quota. If you need more, move to a larger plan or buy an add-on.',
      ),
      say.rows(
        ['라이선스', 'Licence', say.title(license)],
        ['항목', 'Quota', resource === null ? metric : `${metric} (${resource})`],
        ['한도', 'Limit', count(limit, say)],
        ['초기화', 'Resets', resetsAt && say.time(resetsAt)],
      ),
    ),

  NEW_DEVICE: ({ device, at, ...license }, say) =>
    wording(
      say.pick(
        `새 기기가 등록되었습니다: ${say.title(license)}`,
        `A new device was activated: ${say.title(license)}`,
      ),
      say.rows(
        ['라이선스', 'Licence', say.title(license)],
        ['기기', 'Device', device ?? say.pick('이름 없음', 'no name given')],
        ['시각', 'Time', say.time(at)],
      ),
      say.pick(
        '직접 등록하신 기기가 아니라면 계정에서 기기를 해제하고 비밀번호를 바꿔 주세요.',
        'If this was not you, release the device in your account and change your password.',
      ),
    ),
};

function count(value: number, { language }: Phrases): string {
  return value.toLocaleString(language);
}
