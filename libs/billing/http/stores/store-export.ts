import { Injectable } from '@nestjs/common';
import { PersonalData } from '#identity';
import { allPages, project } from '#platform';
import { StorePrivacy } from '../../application/stores/store-privacy.js';
import { StorePurchases } from '../../application/stores/store-purchases.js';
import { purchaseView, rawDeliveryView, RawStoreDeliveryView, StorePurchaseView } from './store.dto.js';

@Injectable()
export class StoreExport {
  constructor(data: PersonalData, purchases: StorePurchases, privacy: StorePrivacy) {
    data.addSection('storePurchases', async (userId) =>
      project(
        StorePurchaseView,
        (await allPages((page) => purchases.search({ ...page, userId }))).map(purchaseView),
      ),
    );
    data.addSection('storeDeliveries', async (userId) =>
      project(RawStoreDeliveryView, (await privacy.deliveriesOf(userId)).map(rawDeliveryView)),
    );
  }
}
