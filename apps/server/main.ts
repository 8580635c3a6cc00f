#!/usr/bin/env node
import { Command } from 'commander';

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
  .command('sandbox')
  .description('run the server on loopback with its own database, demo data and stand-ins for Toss and SMTP')
  .action(async () => (await import('../sandbox/command.js')).runSandbox());

try {
  await program.parseAsync();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
}
