import express, { type Router } from 'express';
import { z } from 'zod';
import { html, languageOf, sendPage } from '#platform';
import { timeIn } from '#platform/domain';
import type { Sandbox } from './sandbox.js';

const MAILS_SHOWN = 8;
const STEPS_IN_DAYS = [1, 7, 31, 366];

const TEXTS = {
  en: {
    ...{ title: 'Sandbox', back: 'Back to the store', clock: 'Clock', mailbox: 'Mailbox' },
    forward: (days: number): string => `Move ${days} ${days === 1 ? 'day' : 'days'} ahead`,
    hint: 'Renewals, expiry and reminders follow this clock. It only moves forward.',
    ...{ to: 'Only mail to', show: 'Show', empty: 'No mail yet.' },
  },
  ko: {
    ...{ title: '샌드박스', back: '스토어로 돌아가기', clock: '시계', mailbox: '메일함' },
    forward: (days: number): string => `${days}일 뒤로 이동`,
    hint: '갱신, 만료, 알림은 이 시계를 따릅니다. 되돌릴 수는 없습니다.',
    ...{ to: '받는 사람', show: '보기', empty: '아직 메일이 없습니다.' },
  },
};

const pageQuery = z.object({ to: z.string().default('') });
const advanceForm = z.object({ days: z.coerce.number().pipe(z.literal(STEPS_IN_DAYS)) });

/** The mailbox and the clock, for a person. The console's banner leads here. */
export function sandboxPage(sandbox: Sandbox): Router {
  const router = express.Router();

  router.get('/', async (request, response) => {
    const [{ to }, language] = [pageQuery.parse(request.query), languageOf(request)];
    const texts = TEXTS[language];
    await sandbox.flushMail();
    const mails = await sandbox.mailbox.list(to.trim() || undefined, MAILS_SHOWN);
    const body = html`<p><a href="${sandbox.publicUrl}">${texts.back}</a></p>
      <h2>${texts.mailbox}</h2>
      <form>
        <input type="hidden" name="lang" value="${language}" />
        <label>${texts.to}<input name="to" value="${to}" /></label><button>${texts.show}</button>
      </form>
      ${mails.length === 0 && html`<p>${texts.empty}</p>`}
      ${mails.map(
        (mail, index) =>
          html`<details ${index === 0 && 'open'}>
            <summary><b>${mail.subject}</b><br />${mail.to}</summary>
            <pre>${mail.text}</pre>
          </details>`,
      )}`;
    const clock = html`<h2>${texts.clock}</h2>
      <p><b>${timeIn(language, sandbox.clock.now(), 'Asia/Seoul')}</b><br />${texts.hint}</p>
      <form method="post" action="/advance?lang=${language}">
        ${STEPS_IN_DAYS.map((days) => html`<button name="days" value="${String(days)}">${texts.forward(days)}</button>`)}
      </form>`;
    sendPage(response, 200, language, { title: texts.title, address: '/', body: html`${body}${clock}` });
  });

  router.post('/advance', express.urlencoded(), async (request, response) => {
    const { days } = advanceForm.parse(request.body);
    await sandbox.moveClock(new Date(sandbox.clock.now().getTime() + days * 86_400_000), false);
    await sandbox.runJobs();
    response.redirect(303, `/?lang=${languageOf(request)}`);
  });
  return router;
}
