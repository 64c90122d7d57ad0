import { SHORTEST_PASSWORD } from '../../model/caller'
import { Refusal } from '../../model/refusal'

/** OWASP's first choice for Argon2id: 19 MiB and two passes. */
const ARGON2 = { algorithm: 'argon2id', memoryCost: 19_456, timeCost: 2 } as const

/** Keyboards differ in how they spell an accented letter. */
const normal = (password: string): string => password.normalize('NFKC')

/** Refuses one that is too short. */
export async function hashPassword(password: string, path: string): Promise<string> {
  if ([...password].length < SHORTEST_PASSWORD) {
    const message = `A password needs at least ${SHORTEST_PASSWORD} characters. A few words make a good one.`
    throw Refusal.ofProblems([{ path, message }])
  }
  return Bun.password.hash(normal(password), ARGON2)
}

/** With no hash it takes as long, so that the time does not tell which users exist. */
export async function isPassword(password: string, hash: string | null | undefined): Promise<boolean> {
  if (password === '') return false
  if (hash) return Bun.password.verify(normal(password), hash)
  await Bun.password.hash(password, ARGON2)
  return false
}
