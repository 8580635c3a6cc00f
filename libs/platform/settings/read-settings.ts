import { z } from 'zod';

export type Environment = Record<string, string | undefined>;

export class SettingsError extends Error {
  constructor(problems: string[]) {
    super(['These settings are missing or malformed:', ...problems.map((line) => `  ${line}`)].join('\n'));
  }
}

/** Reads every group before it complains, so that one start names all problems. Values are never quoted. */
export function readSettings<Groups extends Record<string, z.ZodType>>(
  environment: Environment,
  groups: Groups,
): { [Name in keyof Groups]: z.output<Groups[Name]> } {
  const given = Object.fromEntries(
    Object.entries(environment)
      .map(([name, value]) => [name, value?.trim() ?? ''] as const)
      .filter(([, value]) => value !== ''),
  );
  const results = Object.entries(groups).map(([name, schema]) => [name, schema.safeParse(given)] as const);
  const problems = results
    .flatMap(([, result]) => result.error?.issues ?? [])
    .map(({ path, message }) => {
      const name = String(path[0]);
      return name in given ? `${name} is malformed: it ${message}` : `${name} is missing: it ${message}`;
    });
  if (problems.length > 0) throw new SettingsError([...new Set(problems)]);
  return Object.fromEntries(results.map(([name, result]) => [name, result.data])) as {
    [Name in keyof Groups]: z.output<Groups[Name]>;
  };
}

export function textSetting(expectation: string, accepts: (value: string) => boolean): z.ZodString {
  return z.string(expectation).refine(accepts, expectation);
}

/** The items of a setting that holds several. */
export function listed(text: string): string[] {
  return text.split(/[\s,]+/).filter(Boolean);
}

export function urlSetting(protocols: string[], example: string): z.ZodString {
  return textSetting(
    `must be a URL such as ${example}`,
    (value) => URL.canParse(value) && protocols.includes(new URL(value).protocol),
  );
}

export function integerSetting(min: number, max: number): z.ZodType<number> {
  return textSetting(
    `must be a whole number from ${min} to ${max}`,
    (value) => /^\d+$/.test(value) && Number(value) >= min && Number(value) <= max,
  ).transform(Number);
}

export function choiceSetting<const Choice extends string>(choices: Choice[]): z.ZodType<Choice> {
  const expectation = `must be one of ${choices.join(', ')}`;
  return z.string(expectation).toLowerCase().pipe(z.enum(choices, expectation));
}
