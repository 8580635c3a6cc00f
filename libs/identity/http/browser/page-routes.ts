import { pageRoutes } from '#platform';
import { problemText, TEXTS } from './texts.js';

export const ServesPage = pageRoutes((language, code) => ({
  title: TEXTS[language].problemTitle,
  problem: problemText(TEXTS[language], code),
}));
