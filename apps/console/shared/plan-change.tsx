import { Paper, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect, useRef } from 'react';
import { useNavigate } from 'react-router';
import * as api from '#api';
import { queryOf, useData } from '../data/queries';
import { Action } from '../kit/action';
import { Loading, Problem } from '../kit/boundary';
import type { Field, FieldOf, InputProps } from '../kit/field';
import type { Call } from '../kit/form';
import { choice, moment, number, Numeric, type Option, REQUIRED, text } from '../kit/inputs';
import { Facts } from '../kit/value';
import { addOnsFor } from '../store/checkout-choices';
import { follow, paymentBy } from '../store/paying';
import { date, interval, money } from '../words/format';
import { t } from '../words/language';

/** `channel` holds one of `waysToPay`. */
type Wish = Omit<api.StaffChangePlanRequest, 'channel'> & { channel?: string };

const CALLS = {
  owner: { options: api.planChangesOptions, preview: api.planChangesPreview, change: api.planChangesChange },
  staff: {
    options: api.planChangesOptionsAsStaff,
    preview: api.planChangesPreviewAsStaff,
    change: api.planChangesChangeAsStaff,
  },
};

/** A quote is honoured for 15 minutes. */
const REQUOTE_MS = 10 * 60_000;

interface Props {
  subscription: api.SubscriptionView;
  /** The owner's ways to pay. Without them, this is staff's form. */
  ways?: Option[];
}

export function ChangePlan({ subscription, ways }: Props): ReactNode {
  const { id, name, priceId, currency, quantity, productId } = subscription;
  const [calls, navigate, quotedAt] = [
    CALLS[ways ? 'owner' : 'staff'],
    useNavigate(),
    useRef<string>(undefined),
  ];
  const others = useData(calls.options, id).items;
  const product = useData(api.catalogShow).products.find((one) => one.id === productId);
  const prices = others.map((one) => ({
    value: one.priceId,
    label: `${one.name} · ${money(one.amount, currency)} · ${interval(one.interval)} `,
  }));
  if (!others.some((one) => one.priceId === priceId))
    prices.unshift({ value: priceId, label: t(`${name} (present plan)`, `${name} (현재 요금제)`) });

  const held = subscription.addOns.map(({ code, quantity: units }) => ({ code, quantity: units }));
  const offered = addOnsFor(product, subscription);
  const addOns: Field<'addOns'> = {
    name: 'addOns',
    input: (props) => <AddOnCounts {...props} offered={offered} />,
  };
  const staffFields: FieldOf<Wish>[] = [
    choice('when', ['NOW', 'PERIOD_END'], { blank: t('As for the customer', '고객과 동일') }),
    choice('proration', ['INVOICE_NOW', 'NEXT_INVOICE', 'WAIVE'], {
      blank: t('As for the customer', '고객과 동일'),
    }),
    moment('effectiveAt', { label: t('Or on this date', '또는 지정한 날짜에'), when: ({ when }) => !when }),
    text('reason'),
  ];

  const requestOf = ({ channel, ...wish }: Partial<Wish>): api.StaffChangePlanRequest => {
    const resizes = wish.quantity !== quantity || JSON.stringify(wish.addOns) !== JSON.stringify(held);
    // Naming the present price asks for its newest version, which a change of seats alone must not do.
    return {
      ...wish,
      ...(channel && paymentBy(channel)),
      priceId: wish.priceId === priceId && resizes ? undefined : wish.priceId,
    };
  };
  const change = (wish: Wish, call: Call): Promise<api.PlanChangeView> =>
    calls.change(
      id,
      {
        ...requestOf(wish),
        quotedAt: wish.effectiveAt || wish.when === 'PERIOD_END' ? undefined : quotedAt.current,
      },
      call,
    );
  return (
    <Action
      isPrimary
      needs={ways ? undefined : 'billing:write'}
      label={t('Change plan', '요금제 변경')}
      fields={[
        choice('priceId', prices, REQUIRED),
        number('quantity', REQUIRED),
        offered.length > 0 && addOns,
        ...(ways ? [choice('channel', ways, REQUIRED)] : staffFields),
      ]}
      initial={{
        priceId: (others.find(({ direction }) => direction === 'UPGRADE') ?? others[0])?.priceId ?? priceId,
        quantity,
        addOns: held,
        channel: ways?.[0]?.value,
      }}
      preview={(wish) => (
        <Quote
          query={queryOf(calls.preview, id, requestOf({ ...wish, reason: undefined }))}
          quotedAt={quotedAt}
        />
      )}
      submit={change}
      onDone={({ order, status }) =>
        ways && order && status === 'AWAITING_PAYMENT' && follow(order, navigate)
      }
    />
  );
}

function AddOnCounts({
  value = [],
  onChange,
  offered,
}: InputProps & { offered: api.AddOnOfferView[] }): ReactNode {
  const chosen = value as api.AddOnChoice[];
  const set = (code: string, quantity: unknown): void =>
    onChange([...chosen.filter((one) => one.code !== code), ...(quantity ? [{ code, quantity }] : [])]);
  return (
    <Stack gap="sm">
      {offered.map(({ code, name }) => (
        <Numeric
          key={code}
          wrapper={{ label: name }}
          value={chosen.find((one) => one.code === code)?.quantity ?? 0}
          onChange={(quantity) => set(code, quantity)}
        />
      ))}
    </Stack>
  );
}

interface QuoteProps {
  query: { queryKey: unknown[]; queryFn: () => Promise<api.ChangePreviewView> };
  /** Is told when the quote on show was made, so that exactly that is charged. */
  quotedAt: { current: string | undefined };
}

function Quote({ query, quotedAt }: QuoteProps): ReactNode {
  const { data: quote, error } = useQuery({ ...query, gcTime: 0, refetchInterval: REQUOTE_MS });
  useEffect(() => {
    quotedAt.current = quote?.direction === 'UPGRADE' ? quote.effectiveAt : undefined;
  });
  if (error) return <Problem error={error} />;
  if (!quote) return <Loading />;
  const isLater = quote.direction === 'DOWNGRADE' && quote.charge === 0 && quote.credit === 0;
  return (
    <Paper bg="gray.0" p="md" aria-live="polite">
      {isLater ? (
        <Text size="sm">
          {t(
            `It takes effect on ${date(quote.effectiveAt)}. Nothing is charged now.`,
            `${date(quote.effectiveAt)}에 적용되며 지금은 결제되지 않습니다.`,
          )}
        </Text>
      ) : (
        <Facts
          of={quote}
          show={[
            'charge',
            [t('Unused time', '남은 기간 차감'), () => money(-quote.credit || 0, quote.currency)],
            quote.creditApplied > 0 && 'creditApplied',
            quote.toBalance > 0 && 'toBalance',
            'amountDue',
            'effectiveAt',
          ]}
        />
      )}
    </Paper>
  );
}
