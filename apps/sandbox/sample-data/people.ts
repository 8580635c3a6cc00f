export interface Person {
  email: string;
  name: string;
  countryCode: 'KR' | 'US';
}

export const CUSTOMER: Person = { email: 'customer@example.com', name: '김샘플', countryCode: 'KR' };
export const PARTNER: Person = { email: 'partner@example.com', name: '샘플 파트너', countryCode: 'KR' };
export const SALESPERSON: Person = { email: 'sales@example.com', name: '샘플 영업', countryCode: 'KR' };

const FAMILY_NAMES = Object.entries({
  ...{ lee: '이', park: '박', choi: '최', jung: '정', kang: '강', cho: '조', yoon: '윤' },
  ...{ jang: '장', lim: '임', han: '한', oh: '오', seo: '서', shin: '신' },
});
const KOREAN_LABELS = Object.entries({ sample: '샘플', example: '예시', demo: '데모', test: '테스트' });
const GIVEN_NAMES = ['Alex', 'Jamie', 'Morgan', 'Riley', 'Casey', 'Taylor', 'Robin'];
const ENGLISH_LABELS = ['Sample', 'Example', 'Demo'];

/** Names that nobody has. The lists' lengths share no factor, so a pair comes round only after all the others. */
export class People {
  private koreans = 0;
  private foreigners = 0;

  korean(): Person {
    const [latin, family] = nth(FAMILY_NAMES, this.koreans);
    const [word, label] = nth(KOREAN_LABELS, this.koreans++);
    return { email: `${latin}.${word}@example.com`, name: family + label, countryCode: 'KR' };
  }

  foreign(): Person {
    const [given, label] = [nth(GIVEN_NAMES, this.foreigners), nth(ENGLISH_LABELS, this.foreigners++)];
    return {
      email: `${given}.${label}@example.com`.toLowerCase(),
      name: `${given} ${label}`,
      countryCode: 'US',
    };
  }
}

export function nth<Item>(items: readonly Item[], index: number): Item {
  return items[index % items.length] as Item;
}
