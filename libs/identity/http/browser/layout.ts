import { createHash } from 'node:crypto';
import type { Response } from 'express';
import { Html, html } from '#platform';
import type { Language } from '../../domain/user.js';
import { TEXTS } from './texts.js';

export interface PageContent {
  title: string;
  body: Html;
  /** This same page, to which the language switch adds `lang`. */
  address?: string;
}

const STYLE = `
  * { box-sizing: border-box; }
  body { margin: 0; padding: 8vh 16px; background: #f3f4f6; color: #111827; font: 16px/1.5 system-ui, sans-serif; word-break: keep-all; overflow-wrap: anywhere; }
  main { max-width: 400px; margin: auto; padding: 32px; background: #fff; border-radius: 12px; box-shadow: 0 1px 4px #0002; }
  h1 { margin: 0 0 8px; font-size: 24px; }
  p { margin: 8px 0; color: #4b5563; }
  label { display: block; margin-top: 16px; font-size: 14px; font-weight: 600; }
  input, button, .button { display: block; width: 100%; padding: 10px 12px; border: 1px solid #6b7280; border-radius: 8px; font: inherit; }
  input { margin-top: 4px; font-size: 16px; font-weight: 400; }
  button, .button { margin-top: 12px; background: #fff; color: inherit; font-weight: 600; text-align: center; text-decoration: none; cursor: pointer; }
  .primary { margin-top: 24px; background: #1d4ed8; border-color: #1d4ed8; color: #fff; }
  .kakao { background: #fee500; border-color: #fee500; }
  .naver { background: #03c75a; border-color: #03c75a; }
  .quiet { border: 0; color: #1d4ed8; font-weight: 400; }
  .or, footer { margin-top: 16px; text-align: center; }
  .code { color: inherit; font: 600 28px ui-monospace, monospace; letter-spacing: 2px; text-align: center; }
  [role='alert'] { padding: 10px 12px; border-radius: 8px; background: #fef2f2; color: #991b1b; }
  a { color: #1d4ed8; }`;

/** No form-action: browsers apply it to the redirect that follows a form, which here leads to the client. */
const POLICY = `default-src 'none'; style-src 'sha256-${createHash('sha256').update(STYLE).digest('base64')}'; base-uri 'none'; frame-ancestors 'none'`;

export function sendPage(
  response: Response,
  status: number,
  language: Language,
  page: PageContent,
  problem?: string,
): void {
  const other = language === 'ko' ? 'en' : 'ko';
  const document = html`<!doctype html>
    <html lang="${language}">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${page.title}</title>
        ${new Html(`<style>${STYLE}</style>`)}
      </head>
      <body>
        <main>
          <h1>${page.title}</h1>
          ${problem && html`<p role="alert">${problem}</p>`} ${page.body}
        </main>
        ${page.address && html`<footer><a href="${page.address}?lang=${other}" lang="${other}">${TEXTS[language].otherLanguage}</a></footer>`}
      </body>
    </html>`;
  response
    .status(status)
    .set({ 'Content-Security-Policy': POLICY, 'Referrer-Policy': 'no-referrer' })
    .type('html')
    .send(document.markup);
}
