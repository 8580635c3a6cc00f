import type { ReactNode } from 'react';
import { Route, Routes } from 'react-router';
import { NotFound } from '../kit/page';
import { Checkout } from './checkout';
import { OrderPage } from './order';
import { CardSaved, TossWindow } from './toss-window';

export default function Buying(): ReactNode {
  return (
    <Routes>
      <Route path="checkout/card" element={<CardSaved />} />
      <Route path="checkout/:id" element={<Checkout />} />
      <Route path="orders/:id" element={<OrderPage />} />
      <Route path="window" element={<TossWindow />} />
      <Route path="*" element={<NotFound />} />
    </Routes>
  );
}
