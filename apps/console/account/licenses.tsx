import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import * as api from '#api';
import { saveJson } from '../data/files';
import { useData } from '../data/queries';
import { Action } from '../kit/action';
import { file, REQUIRED, text } from '../kit/inputs';
import { Page, Section, To } from '../kit/page';
import { Rows } from '../kit/rows';
import { DEVICES_USED } from '../shared/license-parts';
import { LABELS } from '../words/labels';
import { t } from '../words/language';
import { term } from '../words/terms';
import { activationRequestIn } from './offline-request';

export function Licenses(): ReactNode {
  const [{ licenses }, navigate] = [useData(api.licensesMine), useNavigate()];
  const organizations = useData(api.organizationsList).items;
  const ownerName = ({ ownerType, ownerId }: api.LicenseView): string =>
    ownerType === 'USER'
      ? t('Me', '나')
      : (organizations.find(({ id }) => id === ownerId)?.name ?? term('ORG'));
  const actions = (
    <>
      <Action
        label={t('Redeem a code', '리딤 코드 등록')}
        fields={[text('code', REQUIRED)]}
        submit={api.redeemClaim}
        onDone={({ licenseId }) => navigate(`/account/licenses/${licenseId}`)}
      />
      <Action
        label={t('Activate offline', '오프라인 활성화')}
        note={t(
          'For a computer without a network. Run "bulc-lic offline-request" there and choose the file that it writes. Take the file that you get back to that computer, and run "bulc-lic offline-import".',
          '인터넷이 없는 컴퓨터에서 "bulc-lic offline-request"를 실행해 만든 파일을 선택하세요. 내려받은 파일을 그 컴퓨터로 옮겨 "bulc-lic offline-import"를 실행하면 됩니다.',
        )}
        fields={[file('.json', REQUIRED)]}
        submit={async (body: { file?: File }) =>
          saveJson('offline-grant.json', await api.devicesGrantOffline(await activationRequestIn(body.file)))
        }
      />
    </>
  );
  return (
    <Page title={t('Licences', '라이선스')} actions={actions}>
      <Section>
        <Rows
          rows={licenses}
          columns={[
            'planName',
            'status',
            'validUntil',
            DEVICES_USED,
            'productName',
            [LABELS.ownerId, ownerName],
          ]}
          link={({ id }) => `/account/licenses/${id}`}
          empty={
            <>
              {t('You have no licence yet.', '아직 라이선스가 없습니다.')}{' '}
              <To to="/">{t('See the plans', '요금제 보기')}</To>
            </>
          }
        />
      </Section>
    </Page>
  );
}
