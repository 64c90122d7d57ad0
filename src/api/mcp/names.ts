import { createHash } from 'node:crypto'
import type { Port } from '../../model/types/port-type'

// The protocol allows more, but model providers refuse a whole list of tools for one name past these rules.
const LONGEST_NAME = 64
const PLAIN_PART = /^[A-Za-z0-9]+(?:[-_][A-Za-z0-9]+)*$/
const PLAIN_ARGUMENT = /^[\w.-]{1,64}$/

const WORKFLOW = 'workflow'

/** As much of `text` as is legal, and a digest of `identity`. No plain name has three underscores. */
function withDigest(text: string, identity: unknown): string {
  const digest = `___${createHash('sha256').update(JSON.stringify(identity)).digest('hex').slice(0, 10)}`
  const legal = text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^\w-]+/g, '_')
  return legal.slice(0, LONGEST_NAME - digest.length) + digest
}

/**
 * A tool's name follows from what it runs and from nothing else, so a deploy never hands a name that an
 * assistant has learnt to other code. `owner` is null for the caller's own; `pkg` is null for a workflow.
 * @example toolName(null, 'beams', 'deflection') // 'beams__deflection'
 */
export function toolName(owner: string | null, pkg: string | null, name: string): string {
  const parts = [...(owner === null ? [] : [owner]), pkg ?? WORKFLOW, name]
  const plain = parts.join('__')
  const isPlain =
    pkg !== WORKFLOW && plain.length <= LONGEST_NAME && parts.every((part) => PLAIN_PART.test(part))
  return isPlain ? plain : withDigest(plain, [owner, pkg, name])
}

/** What an input is called in its tool's schema. */
export function argumentName({ name }: Pick<Port, 'name'>): string {
  return PLAIN_ARGUMENT.test(name) ? name : withDigest(name, name)
}
