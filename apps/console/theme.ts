import { createTheme, type CSSVariablesResolver } from '@mantine/core';
import { t } from './words/language';

const FONTS = "system-ui, 'Apple SD Gothic Neo', 'Malgun Gothic', 'Noto Sans CJK KR', sans-serif";

export const theme = createTheme({
  primaryColor: 'indigo',
  primaryShade: 8,
  defaultRadius: 'md',
  fontFamily: FONTS,
  headings: { fontFamily: FONTS, sizes: { h1: { fontSize: '1.625rem' }, h2: { fontSize: '1.125rem' } } },
  respectReducedMotion: true,
  components: { CloseButton: { defaultProps: { 'aria-label': t('Close', '닫기') } } },
});

/** Mantine's own greys and reds have too little contrast for small text. */
export const colorVariables: CSSVariablesResolver = () => ({
  variables: {},
  dark: {},
  light: { '--mantine-color-dimmed': '#565e68', '--mantine-color-error': '#b42318' },
});
