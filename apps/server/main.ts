#!/usr/bin/env node
import { Command, Option } from 'commander';
import type { ImportOptions } from '#licensing';
import type { KeyOptions } from './commands/keys.js';

// Each command loads only its own code: production never loads the sandbox.
const program = new Command('bulc-server').description(
  'Sign-in, billing and licence enforcement on one PostgreSQL.',
);

program
  .command('start')
  .description('apply pending migrations and run the server; settings come from the environment')
  .action(async () => (await import('./commands/start.js')).start());

program
  .command('migrate')
  .description('apply pending migrations to DATABASE_URL and stop')
  .action(async () => (await import('./commands/migrate.js')).applyMigrations());

program
  .command('create-admin')
  .description('create an administrator in DATABASE_URL; prints a generated password unless one is piped in')
  .requiredOption('--email <address>', "the administrator's e-mail address")
  .option('--name <name>', "the administrator's name")
  .option('--password-stdin', 'read the password from standard input')
  .action(async (options: { email: string }) =>
    (await import('./commands/create-admin.js')).createAdmin(options),
  );

program
  .command('audit')
  .description(
    'compare orders, invoices, licences and Toss, changing nothing; needs DATABASE_URL and the Toss keys',
  )
  .action(async () => (await import('./commands/audit.js')).audit());

program
  .command('import')
  .description('import licences from CSV, all or nothing; needs DATABASE_URL and BULC_SECRET')
  .argument('<file>', 'the CSV file, or - for standard input')
  .option('--dry-run', 'check the file and store nothing')
  .addOption(new Option('--date-order <order>', 'how to read 03/04/2027').choices(['DMY', 'MDY']))
  .action(async (file: string, options: ImportOptions) =>
    (await import('./commands/import.js')).importLicenses(file, options),
  );

program
  .command('doctor')
  .description('check the settings, the database, the keys, SMTP and Toss, changing nothing')
  .action(async () => (await import('./commands/doctor.js')).doctor());

program
  .command('rotate-secret')
  .description('encrypt the database anew, from BULC_SECRET to BULC_NEW_SECRET; stop all servers first')
  .action(async () => (await import('./commands/rotate-secret.js')).rotateSecret());

const keys = program
  .command('keys')
  .description('rotate the signing keys; needs DATABASE_URL and BULC_SECRET');
const keyCommands = (): Promise<typeof import('./commands/keys.js')> => import('./commands/keys.js');
const purpose = new Option('--purpose <purpose>', 'which tokens the key signs')
  .choices(['license', 'sign-in'])
  .default('license');

keys
  .command('list')
  .description('list all keys')
  .action(async () => (await keyCommands()).list());
keys
  .command('export')
  .description('print the published public keys as a JWK set')
  .addOption(purpose)
  .option('--pem', 'print them as PEM instead')
  .action(async (options: KeyOptions) => (await keyCommands()).exportPublic(options));
keys
  .command('add')
  .description('make and publish a key; it does not sign yet')
  .addOption(purpose)
  .action(async (options: KeyOptions) => (await keyCommands()).add(options));
keys
  .command('activate <kid>')
  .description('sign with this key from now on; the former one stays published')
  .action(async (kid: string) => (await keyCommands()).activate(kid));
keys
  .command('retire <kid>')
  .description('stop publishing a key that no longer signs, and destroy its private half')
  .action(async (kid: string) => (await keyCommands()).retire(kid));

program
  .command('sandbox')
  .description('run the server on loopback with its own database, demo data and stand-ins for Toss and SMTP')
  .option('--sample-data', 'on a fresh data folder, first play a year of sample customers')
  .action(async (options: { sampleData?: boolean }) =>
    (await import('../sandbox/command.js')).runSandbox(options),
  );

program.parseAsync().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
});
