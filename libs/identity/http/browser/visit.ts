import { Injectable } from '@nestjs/common';
import { parse } from 'cookie';
import type { Response } from 'express';
import { PlatformSettings, randomToken } from '#platform';

/** A random value that tells one browser from another. It signs nobody in by itself. */
@Injectable()
export class BrowserCookie {
  private readonly secure: boolean;
  private readonly name: string;

  constructor({ publicUrl }: PlatformSettings) {
    this.secure = publicUrl.startsWith('https:');
    // The prefix keeps a sibling subdomain from planting a value of its own.
    this.name = this.secure ? '__Host-bulc_browser' : 'bulc_browser';
  }

  /** Empty if the browser has none. */
  read({ req }: Response): string {
    const value = parse(req.headers.cookie ?? '')[this.name] ?? '';
    return /^[\w-]{43}$/.test(value) ? value : '';
  }

  ensure(response: Response): string {
    const value = this.read(response) || randomToken();
    response.cookie(this.name, value, { httpOnly: true, sameSite: 'lax', secure: this.secure });
    return value;
  }
}
