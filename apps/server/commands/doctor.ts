import { checkToss } from '#billing';
import { checkMail } from '#notifications';
import {
  checkDatabase,
  checkKeys,
  checkSettings,
  connected,
  type Diagnosis,
  readSettings,
  secretSettings,
} from '#platform';
import { schema } from '../schema.js';
import { groups, readServerSettings } from '../settings.js';

type Check = () => Diagnosis[] | Promise<Diagnosis[]>;

const { database, mail, toss } = groups;

/** Each reads only its own settings, so that one mistake hides no other. */
const CHECKS: Record<string, Check> = {
  settings: () => checkSettings(readServerSettings(process.env).platform),
  database: () => connected(readSettings(process.env, { database }).database, schema, checkDatabase),
  keys: () => {
    const given = readSettings(process.env, { database, secret: secretSettings });
    return connected(given.database, schema, (dataSource) => checkKeys(dataSource, given.secret.secret));
  },
  smtp: () => checkMail(readSettings(process.env, { mail }).mail),
  toss: () => checkToss(readSettings(process.env, { toss }).toss),
};

async function run(check: Check): Promise<Diagnosis[]> {
  try {
    return await check();
  } catch (error) {
    return [['FAIL', (error as Error).message]];
  }
}

export async function doctor(): Promise<void> {
  const underWay = Object.entries(CHECKS).map(([name, check]) => [name, run(check)] as const);
  for (const [name, diagnoses] of underWay) {
    for (const [result, message] of await diagnoses) {
      console.log(`${result.padEnd(5)}${name.padEnd(9)} ${message.replaceAll('\n', `\n${' '.repeat(15)}`)}`);
      if (result === 'FAIL') process.exitCode = 1;
    }
  }
}
