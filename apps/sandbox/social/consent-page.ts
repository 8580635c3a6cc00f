import type { StandInProvider } from './providers.js';

export const OUTCOMES = {
  allow: 'Agree',
  cancel: 'Cancel',
  error: 'Fail here',
  'token-error': 'Fail at the token',
  'profile-error': 'Fail at the profile',
  garbage: 'Answer nonsense',
  hang: 'Never answer',
} as const;

/** The form posts to its own address, which holds the authorization request. */
export function consentPage({ title, exampleId }: StandInProvider): string {
  const outcomes = Object.entries(OUTCOMES).map(
    ([value, label]) => `<button name="outcome" value="${value}">${label}</button>`,
  );
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} stand-in</title>
<style>body { max-width: 26rem; margin: 3rem auto; padding: 0 1rem; font: 16px/1.5 system-ui } label { display: block; margin: .6rem 0 }
input:not([type]) { display: block; width: 100%; padding: .3rem; font: inherit } button { margin: .2rem .2rem 0 0; padding: .4rem .8rem }</style>
<h1>${title} stand-in</h1>
<p>This is the sandbox, not ${title}. Choose who you are.</p>
<form method="post">
  <label>Account id <input name="id" value="${exampleId}"></label>
  <label>Name <input name="name" value="김민"></label>
  <label>E-mail address (may be empty) <input name="email" value="min.${title.toLowerCase()}@gmail.com"></label>
  ${title === 'Google' ? '<label>Workspace domain (may be empty) <input name="hd" value=""></label>' : ''}
  ${title === 'Naver' ? '' : '<label><input type="checkbox" name="verified" value="true" checked> The address is verified</label>'}
  ${outcomes.join('\n  ')}
</form>
</html>`;
}
