import type { Database } from '../schema'
import { AttemptStore } from './attempts'
import { AuditStore } from './audit'
import { CredentialStore } from './credentials'
import { OrganizationStore } from './organizations'
import { UserStore } from './users'

export interface AccountStores {
  users: UserStore
  organizations: OrganizationStore
  credentials: CredentialStore
  attempts: AttemptStore
  audit: AuditStore
}

export function accountStores(database: Database): AccountStores {
  return {
    users: new UserStore(database),
    organizations: new OrganizationStore(database),
    credentials: new CredentialStore(database),
    attempts: new AttemptStore(database),
    audit: new AuditStore(database),
  }
}
