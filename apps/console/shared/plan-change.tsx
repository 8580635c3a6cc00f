import { Paper, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect, useRef } from 'react';
import { useNavigate } from 'react-router';
import * as api from '#api';
import { queryOf, useData } from '../data/queries';
import { Action } from '../kit/action';
import { Loading, Problem } from '../kit/boundary';
import type { Field, FieldOf, InputProps } from '../kit/field';
import { choice, moment, number, Numeric, type Option, REQUIRED, text } from '../kit/inputs';
import type { Call } from '../kit/submission';
import { Facts } from '../kit/value';
import { addOnsFor } from '../store/checkout-choices';
import { follow, paymentBy } from '../store/paying';
import { hasCode } from '../words/errors';
import { date, interval, money } from '../words/format';
import { LABELS } from '../words/labels';
import { t } from '../words/language';
import { term } from '../words/terms';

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

interface ShownQuote {
  effectiveAt: string;
  renew: () => unknown;
}

interface Props {
  subscription: api.SubscriptionView;
  /** The owner's ways to pay. Without them, this is staff's form. */
  ways?: Option[];
}

export function ChangePlan({ subscription, ways }: Props): ReactNode {
  const { id, name, priceId, currency, quantity, productId } = subscription;
  const [calls, navigate, shown] = [
    CALLS[ways ? 'owner' : 'staff'],
    useNavigate(),
    useRef<ShownQuote>(undefined),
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
  const change = async (wish: Wish, call: Call): Promise<api.PlanChangeView> => {
    const quote = shown.current;
    if (!quote)
      throw new Error(
        t(
          'Nothing was changed, because no amount was on show yet.',
          '금액이 표시되기 전이어서 변경하지 않았습니다.',
        ),
      );
    try {
      return await calls.change(id, { ...requestOf(wish), quotedAt: quote.effectiveAt }, call);
    } catch (error) {
      if (hasCode(error, 'QUOTE_OUTDATED')) await quote.renew();
      throw error;
    }
  };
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
          isDated={wish.effectiveAt !== undefined}
          shown={shown}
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
  isDated: boolean;
  /** Is told of the quote on show, so that exactly that is charged, and nothing without one. */
  shown: { current: ShownQuote | undefined };
}

function Quote({ query, isDated, shown }: QuoteProps): ReactNode {
  const { data: quote, error, refetch } = useQuery({ ...query, gcTime: 0, refetchInterval: REQUOTE_MS });
  useEffect(() => {
    shown.current = quote && !error ? { effectiveAt: quote.effectiveAt, renew: refetch } : undefined;
  });
  if (error) return <Problem error={error} />;
  if (!quote) return <Loading />;
  const day = date(quote.effectiveAt);
  return (
    <Paper bg="gray.0" p="md" aria-live="polite">
      {quote.charge === 0 && quote.credit === 0 ? (
        <Text size="sm">
          {t(
            `It takes effect on ${day}. Nothing is charged now.`,
            `${day}에 적용되며 지금은 결제되지 않습니다.`,
          )}{' '}
          {isDated && t('Any proration is worked out on that day.', '일할 정산은 그날 계산됩니다.')}
        </Text>
      ) : (
        <Proration quote={quote} />
      )}
    </Paper>
  );
}

function Proration({ quote }: { quote: api.ChangePreviewView }): ReactNode {
  const { credit, creditApplied, toBalance, amountDue, onNextInvoice, currency } = quote;
  return (
    <Facts
      of={quote}
      show={[
        'charge',
        [t('Unused time', '남은 기간 차감'), () => money(-credit || 0, currency)],
        creditApplied > 0 && [LABELS.creditApplied, () => money(-creditApplied, currency)],
        toBalance > 0 && 'toBalance',
        [
          onNextInvoice ? term('NEXT_INVOICE') : LABELS.amountDue,
          () => money(amountDue - creditApplied, currency),
        ],
        'effectiveAt',
      ]}
    />
  );
}
