import { removeDataFolder } from '../../../dist/apps/sandbox/data-folder.js';

export default async function stopDatabase() {
  await globalThis.testDatabase.database.stop();
  await removeDataFolder(globalThis.testDatabase.folder);
}
