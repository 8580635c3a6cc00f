import { z } from 'zod';

export abstract class StoreSettings {}

export const storeSettings: z.ZodType<StoreSettings> = z.object({});
