import { SetAside } from '../../domain/stores/notice.js';
import { jsonObject, members, textOf, unreadable } from '../stores/values.js';

/** Gumroad always sends these with their resource, so one that is left without a value was overwritten. */
const ALWAYS_SENT = ['sale_id', 'product_id', 'email', 'sale_timestamp', 'refunded', 'disputed'];

/**
 * The top-level fields of a ping, without what the buyer typed. Gumroad copies each custom field there
 * under its own name, beside the real field of that name or in its place.
 */
export class GumroadFields {
  private readonly values = new Map<string, string[]>();
  private readonly shadowed = new Set<string>();

  constructor(body: Buffer) {
    const text = body.toString().trim();
    const pairs = /^[[{]/.test(text) ? pairsOfJson(jsonObject(text)) : [...new URLSearchParams(text)];
    for (const [name, value] of pairs) {
      const values = this.values.get(name) ?? [];
      if (values.push(value) === 1) this.values.set(name, values);
    }
  }

  get(name: string): string | null {
    const real = [...(this.values.get(name) ?? [])];
    for (const typed of new Set(this.values.get(`custom_fields[${name}]`))) {
      const index = real.indexOf(typed);
      if (index < 0) continue;
      real.splice(index, 1);
      this.shadowed.add(name);
    }
    if (new Set(real).size > 1) throw unreadable(`${name} must not be given twice.`);
    if (real.length === 0 && this.shadowed.has(name) && ALWAYS_SENT.includes(name)) {
      const message = `A custom field named ${name} has replaced Gumroad's own. Rename it, and set GUMROAD_ACCESS_TOKEN.`;
      throw new SetAside('FAILED', 'SHADOWED_FIELD', message);
    }
    return textOf(real[0]);
  }

  /** In a form, "false" is text like any other. */
  is(name: string): boolean {
    return this.get(name)?.toLowerCase() === 'true';
  }

  /** Whoever it may be about, real or typed: enough to find and erase the delivery, never to grant. */
  first(name: string): string | undefined {
    const values = this.values.get(name);
    return values?.find((value) => value !== this.values.get(`custom_fields[${name}]`)?.[0]) ?? values?.[0];
  }
}

function pairsOfJson(json: Record<string, unknown>): [string, string][] {
  const custom = Object.entries(members(json.custom_fields)).map(
    ([name, value]) => [`custom_fields[${name}]`, value] as const,
  );
  return [...Object.entries(json), ...custom].map(([name, value]) => [name, textOf(value) ?? '']);
}
