import { NativeSelect } from '@mantine/core';
import type { ReactNode } from 'react';
import * as api from '#api';
import { useChoices } from '../data/address';
import { useData } from '../data/queries';
import { LABELS } from '../words/labels';
import { t } from '../words/language';

export function useManagedOrganizations(): api.AffiliationView[] {
  return useData(api.organizationsList).items.filter(({ role }) => role !== 'member');
}

/** Whose money the page is about: the viewer's own, or an organization's that they manage. */
export function OwnerChoice(): ReactNode {
  const [organizations, [{ organizationId = '' }, choose]] = [useManagedOrganizations(), useChoices()];
  if (organizations.length === 0) return null;
  return (
    <NativeSelect
      label={LABELS.organizationId}
      data={[
        { value: '', label: t('Myself', '개인') },
        ...organizations.map(({ id, name }) => ({ value: id, label: name })),
      ]}
      value={organizationId}
      onChange={({ target }) => choose({ organizationId: target.value, cursor: undefined })}
    />
  );
}

export function useOwner(): { organizationId?: string } {
  return { organizationId: useChoices()[0].organizationId };
}

export function ownerOf({ ownerType, ownerId }: { ownerType: string; ownerId: string }): {
  organizationId?: string;
} {
  return { organizationId: ownerType === 'ORG' ? ownerId : undefined };
}
