import { Button, Group, Radio, Stack, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type * as api from '#api';
import { OwnerChoice } from '../account/owner-choice';
import { type Choices, useChoices } from '../data/address';
import { Numeric, type Option } from '../kit/inputs';
import { Section } from '../kit/page';
import { money } from '../words/format';
import { LABELS } from '../words/labels';
import { t } from '../words/language';
import { openWindow } from './paying';
import { forgetReferral } from './referral';

const ADD_ON = 'addOn.';

export function addOnsIn(choices: Choices): api.AddOnChoice[] {
  return Object.entries(choices)
    .filter(([name, quantity]) => name.startsWith(ADD_ON) && Number(quantity) > 0)
    .map(([name, quantity]) => ({ code: name.slice(ADD_ON.length), quantity: Number(quantity) }));
}

/** The product's add-ons that are sold in this currency and interval, each with its amount. */
export function addOnsFor(
  product: api.CatalogProductView | undefined,
  price: Pick<api.CatalogPriceView, 'currency' | 'interval'>,
): (api.AddOnOfferView & { amount: number })[] {
  return (product?.addOns ?? []).flatMap((addOn) => {
    const rate = addOn.rates.find(
      ({ currency, interval }) =>
        currency === price.currency &&
        interval?.unit === price.interval?.unit &&
        interval?.count === price.interval?.count,
    );
    return rate ? [{ ...addOn, amount: rate.amount }] : [];
  });
}

interface ExtentProps {
  product?: api.CatalogProductView;
  price?: api.CatalogPriceView;
  referralCode?: string;
}

export function Extent({ product, price, referralCode }: ExtentProps): ReactNode {
  const [choices, choose] = useChoices();
  const counter = (name: string, label: string, usual: number, description?: string): ReactNode => (
    <Numeric
      key={name}
      wrapper={{ label, description }}
      value={Number(choices[name] ?? usual)}
      onChange={(value) => choose({ [name]: (value as number | undefined)?.toString() })}
    />
  );
  return (
    <Section title={t('Your order', '주문 정보')}>
      <OwnerChoice />
      {counter('seats', LABELS.quantity, price?.seatBands[0]?.minSeats ?? 1)}
      {price &&
        addOnsFor(product, price).map(({ code, name, amount, maxQuantity }) =>
          counter(
            ADD_ON + code,
            name,
            0,
            t(
              `${money(amount, price.currency)} each, up to ${maxQuantity}`,
              `개당 ${money(amount, price.currency)}, 최대 ${maxQuantity}개`,
            ),
          ),
        )}
      <CodeEntry label={LABELS.couponCode} applied={choices.coupon} apply={(coupon) => choose({ coupon })} />
      <CodeEntry
        label={LABELS.referralCode}
        applied={referralCode}
        apply={(referral) => {
          forgetReferral();
          choose({ referral });
        }}
      />
    </Section>
  );
}

/** Tries are limited, so a code is sent when it is complete: on Enter, or on leaving the field. */
function CodeEntry({
  label,
  applied = '',
  apply,
}: {
  label: string;
  applied?: string;
  apply: (code: string) => void;
}): ReactNode {
  const [typed, setTyped] = useState(applied);
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        apply(typed.trim());
      }}
    >
      <Group align="flex-end" gap="xs">
        <TextInput
          label={label}
          flex={1}
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
          onBlur={() => typed.trim() === applied || apply(typed.trim())}
        />
        <Button type="submit" variant="default" aria-label={t(`Apply: ${label}`, `${label} 적용`)}>
          {t('Apply', '적용')}
        </Button>
      </Group>
    </form>
  );
}

interface PaymentProps {
  ways: Option[];
  way?: string;
  canSaveCard: boolean;
  children: ReactNode;
}

export function PaymentChoice({ ways, way, canSaveCard, children }: PaymentProps): ReactNode {
  const [{ organizationId }, choose] = useChoices();
  const saveCard = (): void => {
    choose({ way: undefined });
    void openWindow({ organizationId, next: location.pathname + location.search });
  };
  return (
    <Section
      title={LABELS.channel}
      actions={
        canSaveCard && (
          <Button variant="default" size="xs" onClick={saveCard}>
            {t('Save a card', '카드 등록')}
          </Button>
        )
      }
    >
      <Radio.Group aria-label={LABELS.channel} value={way} onChange={(value) => choose({ way: value })}>
        <Stack gap="xs" mb="xs">
          {ways.map((option) => (
            <Radio key={option.value} {...option} />
          ))}
        </Stack>
      </Radio.Group>
      {children}
    </Section>
  );
}
