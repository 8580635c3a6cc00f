import { Injectable } from '@nestjs/common';
import { Transactions } from './database/transactions.js';
import type { DomainEvent } from './domain/index.js';

type EventClass<Event> = abstract new (...args: never[]) => Event;

/** Handlers run in order, inside the transaction that raised the event: if one fails, nothing is stored. */
@Injectable()
export class DomainEvents {
  private readonly handlers: ((event: DomainEvent) => Promise<void>)[] = [];

  constructor(private readonly transactions: Transactions) {}

  /** Also receives the subclasses of `type`. */
  on<Event extends DomainEvent>(type: EventClass<Event>, handle: (event: Event) => Promise<void>): void {
    this.handlers.push(async (event) => {
      if (event instanceof type) await handle(event);
    });
  }

  async dispatch(...events: DomainEvent[]): Promise<void> {
    await this.transactions.run(async () => {
      for (const event of events) {
        for (const handle of this.handlers) await handle(event);
      }
    });
  }
}
