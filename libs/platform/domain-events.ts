import { Injectable } from '@nestjs/common';
import { Transactions } from './database/transactions.js';
import type { DomainEvent } from './domain/index.js';

type EventClass<Event> = abstract new (...args: never[]) => Event;
type Handler = (event: DomainEvent) => Promise<void>;

/** Handlers run in order, inside the transaction that raised the event: if one fails, nothing is stored. */
@Injectable()
export class DomainEvents {
  private readonly witnesses: Handler[] = [];
  private readonly handlers: Handler[] = [];

  constructor(private readonly transactions: Transactions) {}

  /** Also receives the subclasses of `type`. */
  on<Event extends DomainEvent>(type: EventClass<Event>, handle: (event: Event) => Promise<void>): void {
    this.handlers.push(async (event) => {
      if (event instanceof type) await handle(event);
    });
  }

  /** Hears every event before a handler can answer it with further ones, and so in the order of cause and effect. */
  witness(handle: Handler): void {
    this.witnesses.push(handle);
  }

  async dispatch(...events: DomainEvent[]): Promise<void> {
    await this.transactions.run(async () => {
      for (const listeners of [this.witnesses, this.handlers]) {
        for (const event of events) {
          for (const handle of listeners) await handle(event);
        }
      }
    });
  }
}
