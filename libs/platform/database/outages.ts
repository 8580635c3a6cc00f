import { DomainError } from '../domain/index.js';

/** Classes 08 and 57 are lost connections, shutdowns and timeouts; class 53 is a lack of connections, memory or disk. */
const SQL_STATES = /^(08|53|57)...$|^(25006|25P03|55000)$/;
const SYSTEM_CODES = /^E(CONN(REFUSED|RESET|ABORTED)|PIPE|TIMEDOUT|NOTFOUND|AI_AGAIN|(HOST|NET)UNREACH)$/;
/** pg and TypeORM give these no code. */
const MESSAGES =
  /^(Connection terminated|Query read timeout|timeout exceeded when trying to connect|Client has encountered a connection error|Query runner already released)/;

/** The refusal for an error that says that the database is away or too slow, and not that something is wrong with us. */
export function asOutage(error: unknown): DomainError | undefined {
  if (!(error instanceof Error) || error instanceof DomainError) return undefined;
  const { code = '', message } = error as NodeJS.ErrnoException;
  if (!SQL_STATES.test(code) && !SYSTEM_CODES.test(code) && !MESSAGES.test(message)) return undefined;
  return new DomainError(
    'unavailable',
    'SERVICE_UNAVAILABLE',
    'The database is away or too slow. Try again, with the same Idempotency-Key if the request had one.',
  );
}
