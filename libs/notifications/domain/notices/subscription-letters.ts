import type { NextCharge } from './notice.js';
import { type Phrases, wording, type Writers } from './phrases.js';

export const subscriptionLetters: Writers<
  'TRIAL_ENDING' | 'RENEWAL_DUE' | 'SUBSCRIPTION_UNPAID' | 'CANCELLATION' | 'DOWNGRADE_WARNING'
> = {
  TRIAL_ENDING: ({ endsAt, days, next, ...license }, say) =>
    wording(
      say.pick(
        `체험 기간이 ${say.within(days)} 끝납니다: ${say.title(license)}`,
        `Your trial ends ${say.within(days)}: ${say.title(license)}`,
      ),
      say.pick(
        `${say.title(license)} 체험 기간은 ${say.time(endsAt)}에 끝납니다.`,
        `Your trial of ${say.title(license)} ends on ${say.time(endsAt)}.`,
      ),
      next
        ? charge(next, say)
        : say.pick(
            '자동으로 결제되지 않습니다. 계속 사용하시려면 요금제를 구매해 주세요.',
            'Nothing will be charged. To keep using it, buy a plan.',
          ),
    ),

  RENEWAL_DUE: ({ endsAt, next, ...license }, say) =>
    wording(
      say.pick(
        `구독 갱신 예정 안내: ${say.title(license)}`,
        `Your renewal is due soon: ${say.title(license)}`,
      ),
      say.pick(
        `${say.title(license)} 구독은 ${say.time(endsAt)}에 갱신됩니다.`,
        `Your subscription to ${say.title(license)} renews on ${say.time(endsAt)}.`,
      ),
      charge(next, say),
    ),

  SUBSCRIPTION_UNPAID: ({ name }, say) =>
    wording(
      say.pick(
        `요금 미납으로 구독이 종료되었습니다: ${name}`,
        `Your subscription was not paid and has ended: ${name}`,
      ),
      say.pick(
        `${name} 구독의 갱신 요금을 기한까지 받지 못했습니다. 더 이상 결제를 시도하지 않습니다. 다시 구매하시면 이어서 사용하실 수 있습니다.`,
        `The renewal of ${name} was not paid in time, and we will not try again. Buy it again to carry on.`,
      ),
    ),

  CANCELLATION: ({ name, endsAt, isOver }, say) =>
    wording(
      say.pick(`구독이 해지되었습니다: ${name}`, `Your subscription is cancelled: ${name}`),
      isOver
        ? say.pick(
            `${name} 구독이 종료되었으며 더 이상 결제되지 않습니다.`,
            `Your subscription to ${name} has ended. It will not be charged again.`,
          )
        : say.pick(
            `${name} 구독은 더 이상 결제되지 않습니다. ${say.time(endsAt)}까지 사용하실 수 있으며, 그때까지는 해지를 취소하실 수 있습니다.`,
            `Your subscription to ${name} will not be charged again. It works until ${say.time(endsAt)}, and you can undo the cancellation until then.`,
          ),
    ),

  DOWNGRADE_WARNING: ({ name, to, at, losses }, say) =>
    wording(
      say.pick(`요금제 하향 예정 안내: ${name}`, `Your plan will be downgraded: ${name}`),
      say.pick(
        `${say.time(at)}에 ${name} 구독이 변경됩니다. 그때까지는 변경을 취소하실 수 있습니다.`,
        `Your subscription to ${name} changes on ${say.time(at)}. You can call that off until then.`,
      ),
      say.rows(
        ['새 요금제', 'New plan', to],
        ['사용할 수 없게 되는 기능', 'Features that you lose', losses.entitlements.join(', ') || null],
        ['줄어드는 사용 한도', 'Quotas that are lowered', losses.metrics.join(', ') || null],
        ['남는 좌석 수', 'Seats left', losses.seats?.toString() ?? null],
        ['남는 기기 수', 'Devices left', losses.devices?.toString() ?? null],
      ),
    ),
};

function charge({ name, isCharged, ...money }: NextCharge, say: Phrases): string {
  const how = isCharged
    ? say.pick('등록된 카드로 결제합니다.', 'We will charge your saved card.')
    : say.pick('결제 링크를 보내 드립니다.', 'We will send you a link to pay it.');
  return say.pick(
    `${name} 요금은 ${say.money(money)}이며, 크레딧이 있으면 먼저 사용한 뒤 ${how} 원하지 않으시면 그 전에 해지해 주세요.`,
    `The price of ${name} is ${say.money(money)}, less any credit that you have. ${how} If you do not want to continue, cancel before then.`,
  );
}
