import { Injectable } from '@nestjs/common';

export interface PartnerRoles {
  isPartner: boolean;
  isSalesStaff: boolean;
}

/** Filled in by Partners, which Identity may not import. */
@Injectable()
export class PartnerRolesHook {
  rolesOf: (userId: string) => Promise<PartnerRoles> = () =>
    Promise.resolve({ isPartner: false, isSalesStaff: false });
}
