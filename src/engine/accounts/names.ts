import { OWNER_NAME } from '../../model/caller'
import { Refusal } from '../../model/refusal'
import { quote } from '../../model/wording'

/** Names are kept in lower case, and may be typed in any. Null for text that can be nobody's name. */
export function foldName(text: string): string | null {
  const name = text.trim().toLowerCase()
  return OWNER_NAME.test(name) ? name : null
}

/** For a new user or organisation. */
export function readName(text: string, path: string): string {
  const name = foldName(text)
  if (name) return name
  const message = `${quote(text)} cannot be a name. Use up to 64 of a to z, digits, ".", "_" and "-", and start with a letter or a digit.`
  throw Refusal.ofProblems([{ path, message }])
}

export function nameTaken(name: string): Refusal {
  return new Refusal('conflict', `A user or an organisation is named ${name} already. Choose another name.`)
}

/** The nearest valid name to what a provider calls someone, with room for a number after it. */
export function nameFrom(claim: string): string {
  const letters = claim.replace(/@.*/s, '').normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase()
  return (letters.match(/[a-z0-9][a-z0-9._-]*/g)?.join('-') ?? 'user').slice(0, 56)
}
