import { lazy, type ReactNode } from 'react';
import { Route, Routes } from 'react-router';
import { Frame, SignedInOnly, Solo } from './frame';
import { NotFound } from './kit/page';
import { Login, SignedIn } from './sign-in/login';
import { Reset } from './sign-in/reset';
import { SignUp } from './sign-in/sign-up';
import { Pricing } from './store/pricing';

const Buying = lazy(() => import('./store/routes'));
const Account = lazy(() => import('./account/routes'));
const Admin = lazy(() => import('./admin/routes'));

/** The server answers these paths with this page; see `serve-console.ts`. */
export function App(): ReactNode {
  return (
    <Routes>
      <Route element={<Frame />}>
        <Route element={<Solo />}>
          <Route index element={<Pricing />} />
          <Route path="login" element={<Login />} />
          <Route path="signup" element={<SignUp />} />
          <Route path="reset" element={<Reset />} />
          <Route path="signed-in" element={<SignedIn />} />
          <Route path="login/*" element={<NotFound />} />
        </Route>
        <Route element={<SignedInOnly />}>
          <Route path="account/*" element={<Account />} />
          <Route path="admin/*" element={<Admin />} />
          <Route element={<Solo />}>
            <Route path="*" element={<Buying />} />
          </Route>
        </Route>
      </Route>
    </Routes>
  );
}
