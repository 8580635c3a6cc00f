// Loads a catalogue file through the admin API. See docs/catalog.md.
import { isDeepStrictEqual } from 'node:util';
import { AdminApi } from './admin-api.js';
import { checkCatalog, priceKey, readCatalog } from './catalog-file.js';

const USAGE = 'Usage: BULC_SERVER_URL=… BULC_API_KEY=… node examples/catalogs/load.js FILE';
/** Only one plan of a product may have each, so the plan that gives one up goes first. */
const ROLES = ['isRecommended', 'isFreePlan', 'isSignupTrial', 'organizationTrialSeats'];

const withCode = (records, { code }) =>
  records.find((record) => record.code.toUpperCase() === code.trim().toUpperCase());
const without = (record, names) =>
  Object.fromEntries(Object.entries(record).filter(([name]) => !names.includes(name)));

/** `fixed` names the fields that only a creation takes. */
async function save(api, { label, path, existing, fields, fixed }) {
  try {
    const saved = existing
      ? await api.send('PUT', `${path}/${existing.id}`, without(fields, fixed))
      : await api.send('POST', path, fields);
    const result = !existing ? 'created' : isDeepStrictEqual(saved, existing) ? 'unchanged' : 'updated';
    console.log(`${result} ${label}`);
    return saved;
  } catch (error) {
    throw new Error(
      `${label}: ${error.message}\nWhat is listed above was saved. Correct this and run again.`,
      { cause: error },
    );
  }
}

async function loadPrices(api, plan, prices) {
  const path = '/admin/prices';
  const known = await api.all(path, { licensePlanId: plan.id });
  for (const price of prices) {
    const label = `price ${plan.code} ${priceKey(price)}`;
    const alike = known.filter((candidate) => priceKey(candidate) === priceKey(price));
    const onSale = alike.filter(({ isActive }) => isActive);
    if (onSale.length > 1)
      throw new Error(`${label}: the server has ${onSale.length} such prices. Deactivate all but one.`);
    const fields = { ...price, licensePlanId: plan.id };
    await save(api, {
      label,
      path,
      existing: onSale[0] ?? alike[0],
      fields,
      fixed: ['licensePlanId', 'currency'],
    });
  }
}

async function loadPlans(api, productId, plans) {
  const path = '/admin/license-plans';
  const known = await api.all(path, { productId });
  const givesUpRole = (plan) =>
    ROLES.some((role) => withCode(known, plan)?.[role] && role in plan && !plan[role]);
  for (const { prices, ...plan } of plans.toSorted((a, b) => givesUpRole(b) - givesUpRole(a))) {
    const [label, existing] = [`plan ${plan.code}`, withCode(known, plan)];
    const saved = await save(api, { label, path, existing, fields: { ...plan, productId }, fixed: [] });
    await loadPrices(api, saved, prices ?? []);
  }
}

async function loadAddOns(api, productId, addOns) {
  const path = '/admin/add-ons';
  const known = await api.all(path, { productId });
  for (const addOn of addOns) {
    const [label, existing] = [`add-on ${addOn.code}`, withCode(known, addOn)];
    await save(api, { label, path, existing, fields: { ...addOn, productId }, fixed: ['productId', 'code'] });
  }
}

async function main([file, ...others], { BULC_SERVER_URL, BULC_API_KEY }) {
  if (!file || others.length > 0 || !BULC_SERVER_URL || !BULC_API_KEY) throw new Error(USAGE);
  const catalog = await readCatalog(file);
  const api = new AdminApi(BULC_SERVER_URL, BULC_API_KEY);
  checkCatalog(catalog, await api.schemas());

  const { product, plans, addOns } = catalog;
  const path = '/admin/products';
  const existing = withCode(await api.all(path), product);
  const { id } = await save(api, {
    label: `product ${product.code}`,
    path,
    existing,
    fields: product,
    fixed: ['code'],
  });
  await loadPlans(api, id, plans);
  await loadAddOns(api, id, addOns ?? []);
}

main(process.argv.slice(2), process.env).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
