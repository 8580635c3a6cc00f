import { ok } from './client.js';

/** What a user's inbox holds about `product` or no product, oldest first, once all mail has been tried. */
export function noticeCalls(world) {
  async function inbox(user, query = '') {
    await world.mailsTo(user.email);
    return (await ok(user.get(`/me/notices?limit=200&language=en&${query}`))).items.reverse();
  }
  /** Without those of the demo product's sign-up trial. */
  const news = async (user) => (await inbox(user)).filter(({ subject }) => !subject.includes('BULC'));
  return {
    inbox,
    news,
    kinds: async (user) => (await news(user)).map(({ kind }) => kind),
    subjects: async ({ email }) =>
      (await world.mailsTo(email))
        .map(({ subject }) => subject)
        .filter((subject) => !/BULC|인증 코드/.test(subject))
        .reverse(),
  };
}
