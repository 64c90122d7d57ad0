import { z } from 'zod'
import { ROLES } from '../../model/caller'
import { timestamp } from './common'

export const typedName = z.string().max(200)
export const password = z.string().max(1000)
export const role = z.enum(ROLES)

export const meSchema = z.object({
  preferred_username: z.string(),
  email: z.string().nullable(),
  roles: z.array(z.string()),
  id: z.string().describe('The same as the name, which never changes'),
  organizations: z.array(z.object({ slug: z.string(), role })),
  has_password: z.boolean(),
  is_connected: z.boolean().describe('Whether the OpenID provider can sign this user in'),
})

export const accountSchema = z.object({
  id: z.string(),
  username: z.string(),
  email: z.string().nullable(),
  is_admin: z.boolean(),
  is_disabled: z.boolean(),
  has_password: z.boolean(),
  is_connected: z.boolean(),
  created_at: timestamp,
})

export const accountListSchema = z.object({ users: z.array(accountSchema), total: z.number() })

export const invitationSchema = accountSchema.extend({
  password_link: z.string().nullable().describe('Sets the password once, within three days'),
})

export const tokenSchema = z.object({
  id: z.string(),
  user: z.string(),
  label: z.string(),
  created_at: timestamp,
  expires_at: timestamp,
  last_used_at: timestamp.nullable(),
})

export const tokenListSchema = z.object({ tokens: z.array(tokenSchema), total: z.number() })
export const newTokenSchema = tokenSchema.extend({ token: z.string().describe('Shown only here') })

export const organizationSchema = z.object({
  id: z.string().describe('The same as the slug'),
  slug: z.string(),
  display_name: z.string(),
  created_at: timestamp,
  role: role.nullable().describe("The caller's. Null for an administrator who is no member."),
  members: z.array(z.object({ user_id: z.string(), username: z.string(), role })),
})

export const organizationListSchema = z.object({
  organizations: z.array(organizationSchema),
  total: z.number(),
})

export const auditOutcome = z.enum(['done', 'refused', 'failed'])

export const auditSchema = z.object({
  entries: z.array(
    z.object({
      id: z.string(),
      created_at: timestamp,
      actor: z.string().nullable(),
      action: z.string(),
      target: z.string().nullable(),
      outcome: auditOutcome,
      address: z.string().nullable(),
      details: z.record(z.string(), z.unknown()).nullable(),
    }),
  ),
  total: z.number(),
})

/** What a team's server writes into each page of the dashboard. */
export interface TeamPage {
  /** Null for a stranger. */
  user: string | null
  is_admin: boolean
  /** The name of the OpenID provider, if there is one. */
  provider: string | null
}

export type Me = z.infer<typeof meSchema>
export type AccountView = z.infer<typeof accountSchema>
export type AccountList = z.infer<typeof accountListSchema>
export type Invitation = z.infer<typeof invitationSchema>
export type TokenView = z.infer<typeof tokenSchema>
export type TokenList = z.infer<typeof tokenListSchema>
export type NewToken = z.infer<typeof newTokenSchema>
export type OrganizationView = z.infer<typeof organizationSchema>
export type OrganizationList = z.infer<typeof organizationListSchema>
export type AuditList = z.infer<typeof auditSchema>
