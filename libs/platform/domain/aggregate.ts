export abstract class DomainEvent {
  /** Stored in the audit trail, so it never changes once released. */
  abstract readonly name: string;
}

/** What the audit trail keeps of something that happened. It never holds a secret. */
export interface Change {
  at: Date;
  targetType: string;
  targetId: string;
  /** The customer whose history this belongs to. */
  userId?: string;
  before?: object;
  after?: object;
  reason?: string;
}

export abstract class AuditedEvent extends DomainEvent {
  constructor(readonly change: Change) {
    super();
  }
}

export abstract class AggregateRoot {
  private events: DomainEvent[] = [];

  /** Hands over the events raised since the last call. */
  pullEvents(): DomainEvent[] {
    const raised = this.events;
    this.events = [];
    return raised;
  }

  protected raise(event: DomainEvent): void {
    this.events.push(event);
  }
}
