import type { Check } from './checks'

export interface Rule {
  /** `user` is anyone signed in, or an app's process. A `person` is not an app. */
  who: 'anyone' | 'user' | 'person' | 'admin'
  /** All must pass, for whoever is not an administrator. */
  checks: Check[]
  /** Whether the audit log gets each call. By default it gets all but GET. It always gets a 403. */
  isAudited?: boolean
}

const ruleFor =
  (who: Rule['who']) =>
  (...checks: Check[]): Rule => ({ who, checks })

export const anyone = ruleFor('anyone')
export const user = ruleFor('user')
export const person = ruleFor('person')
export const admin = ruleFor('admin')

/** For everyday work that has a record of its own or changes nothing, and routes that write their own entry. */
export const quiet = (rule: Rule): Rule => ({ ...rule, isAudited: false })

/** For a GET that takes much out of the server. */
export const audited = (rule: Rule): Rule => ({ ...rule, isAudited: true })
