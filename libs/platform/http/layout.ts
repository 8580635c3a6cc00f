import { createHash } from 'node:crypto';
import type { Response } from 'express';
import type { Language } from '../domain/index.js';
import { Html, html } from './html.js';

export interface PageContent {
  title: string;
  body: Html;
  /** This same page, to which the language switch adds `lang`. */
  address?: string;
  /** Directives of the content security policy, in addition to the usual ones or in their place. */
  policy?: Record<string, string>;
}

const LANGUAGE_NAMES: Record<Language, string> = { ko: '한국어', en: 'English' };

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
  dl { margin: 16px 0; }
  dl div { display: flex; justify-content: space-between; gap: 16px; padding: 8px 0; border-top: 1px solid #e5e7eb; }
  dt { min-width: 4em; color: #4b5563; }
  dd { flex: none; max-width: 70%; margin: 0; font-weight: 600; text-align: right; }
  details { padding: 8px 0; border-bottom: 1px solid #e5e7eb; font-size: 14px; }
  pre { font: inherit; white-space: pre-wrap; }
  a { color: #1d4ed8; }`;

/** No form-action: browsers apply it to the redirect that follows a form, which here leads to the client. */
const POLICY = {
  'default-src': "'none'",
  'style-src': hashSource(STYLE),
  'base-uri': "'none'",
  'frame-ancestors': "'none'",
};

/** How a content security policy names an inline style or script. */
export function hashSource(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}

export function sendPage(
  response: Response,
  status: number,
  language: Language,
  page: PageContent,
  problem?: string,
): void {
  const other = language === 'ko' ? 'en' : 'ko';
  const policy = Object.entries({ ...POLICY, ...page.policy }).map((directive) => directive.join(' '));
  const switchTo = page.address && `${page.address}${page.address.includes('?') ? '&' : '?'}lang=${other}`;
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
        ${switchTo && html`<footer><a href="${switchTo}" lang="${other}">${LANGUAGE_NAMES[other]}</a></footer>`}
      </body>
    </html>`;
  response
    .status(status)
    .set({ 'Content-Security-Policy': policy.join('; '), 'Referrer-Policy': 'no-referrer' })
    .type('html')
    .send(document.markup);
}
