import type { LoggerService } from '@nestjs/common';
import { destination, type Logger, pino } from 'pino';
import { requestContext } from './request-context.js';

/** JSON lines on stdout, each with the id of the request that caused it. */
export class Log {
  private readonly logger: Logger;
  /** Lines are gathered for up to 50 ms, since a write for each costs a busy server dearly. Errors go at once. */
  private readonly output = destination({ sync: true, minLength: 8192, periodicFlush: 50 });

  constructor(level: string) {
    this.logger = pino(
      {
        level,
        timestamp: pino.stdTimeFunctions.isoTime,
        formatters: { level: (label) => ({ level: label }) },
        mixin: () => ({ requestId: requestContext.getStore()?.requestId }),
      },
      this.output,
    );
    process.once('exit', () => this.output.flushSync());
  }

  debug(message: string, fields: object = {}): void {
    this.logger.debug(fields, message);
  }

  info(message: string, fields: object = {}): void {
    this.logger.info(fields, message);
  }

  warn(message: string, fields: object = {}): void {
    this.logger.warn(fields, message);
  }

  /** Only name, message and stack are written: database errors carry their query's parameters. */
  error(message: string, error: unknown, fields: object = {}): void {
    const described =
      error instanceof Error
        ? { name: error.name, message: error.message, stack: error.stack }
        : { message: String(error) };
    this.logger.error({ ...fields, error: described }, message);
    this.output.flush();
  }

  forNest(): LoggerService {
    return {
      log: (message: unknown) => this.debug(String(message)),
      warn: (message: unknown) => this.warn(String(message)),
      error: (error: unknown) => this.error('framework error', error),
    };
  }
}
