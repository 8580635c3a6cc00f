import { Alert } from '@mantine/core';
import type { ReactNode } from 'react';
import * as api from '#api';
import { useChoices } from '../../data/address';
import { useData } from '../../data/queries';
import { Boundary } from '../../kit/boundary';
import { choice } from '../../kit/inputs';
import { Filters } from '../../kit/list';
import { Empty, To } from '../../kit/page';
import { Rows } from '../../kit/rows';
import { explainCode } from '../../words/errors';
import { LABELS } from '../../words/labels';
import { t } from '../../words/language';
import { ALL } from '../fields';

/** Each device that holds a slot on a licence of the product, by name. */
async function devicesOf(userId: string, productCode: string): Promise<{ value: string; label: string }[]> {
  const { licenses } = await api.licenseSupportLicenses(userId, { productCode });
  const details = await Promise.all(
    licenses.filter(({ usedActivations }) => usedActivations > 0).map(({ id }) => api.adminLicensesGet(id)),
  );
  const devices = details
    .flatMap(({ activations }) => activations)
    .filter((device) => device.userId === userId && device.status === 'ACTIVE');
  return [...new Map(devices.map((device) => [device.deviceFingerprint, device.deviceDisplayName]))].map(
    ([value, name]) => ({ value, label: name ?? value }),
  );
}

export function Verdict({ userId }: { userId: string }): ReactNode {
  const [choices, choose] = useChoices();
  const products = useData(api.adminProductsList, ALL).items.map(({ code, name }) => ({
    value: code,
    label: name,
  }));
  const { licenses } = useData(api.licenseSupportLicenses, userId);
  const license = licenses.find(({ isTrial }) => !isTrial) ?? licenses[0];
  const productCode = choices.productCode ?? license?.productCode ?? products[0]?.value;
  if (productCode === undefined)
    return <Empty>{t('There is no product yet.', '아직 제품이 없습니다.')}</Empty>;
  return (
    <ForProduct
      userId={userId}
      productCode={productCode}
      products={products}
      device={choices.deviceFingerprint}
      choose={choose}
    />
  );
}

interface Props {
  userId: string;
  productCode: string;
  device?: string;
}

function ForProduct({
  products,
  choose,
  ...asked
}: Props & {
  products: { value: string; label: string }[];
  choose: Parameters<typeof Filters>[0]['apply'];
}): ReactNode {
  const { userId, productCode, device } = asked;
  const fields = [
    choice('productCode', products, { blank: '' }),
    choice('deviceFingerprint', useData(devicesOf, userId, productCode), {
      label: LABELS.deviceDisplayName,
      blank: t('A new device', '새 기기'),
    }),
  ];
  return (
    <>
      <Filters fields={fields} chosen={{ productCode, deviceFingerprint: device }} apply={choose} />
      <Boundary>
        <Answer {...asked} />
      </Boundary>
    </>
  );
}

function Answer({ userId, productCode, device }: Props): ReactNode {
  const { valid, resolution, licenseId, errorCode, errorMessage, activeSessions } = useData(
    api.licenseSupportVerdict,
    userId,
    productCode,
    { deviceFingerprint: device },
  );
  if (valid) {
    return (
      <Alert color="green" role="status">
        {resolution === 'AUTO_RECOVERED'
          ? t(
              'Yes, once a silent session is closed, which happens by itself.',
              '예. 응답 없는 세션 하나가 자동으로 종료됩니다.',
            )
          : t('Yes, it starts.', '예, 실행할 수 있습니다.')}{' '}
        {licenseId && <To to={`/admin/licenses/${licenseId}`}>{LABELS.licenseId}</To>}
      </Alert>
    );
  }
  return (
    <>
      <Alert color="red" role="status">
        <b>{t('No.', '아니요.')}</b> {explainCode(errorCode ?? '', errorMessage ?? '')} ({errorCode})
      </Alert>
      {activeSessions.length > 0 && (
        <Rows
          rows={activeSessions}
          columns={['deviceDisplayName', 'clientOs', 'lastSeenAt', 'sessionOpen', 'licenseId']}
        />
      )}
    </>
  );
}
