import { readFileSync } from 'node:fs'

const LISTENING = '0A'
/** 127.x.x.x, also within IPv6, and ::1, in the little-endian words of proc(5). */
const LOOPBACK = /^((0{16}FFFF0000)?[\dA-F]{6}7F|0{24}01000000)$/

function socketTables(): string {
  return ['tcp', 'tcp6']
    .map((name) => {
      try {
        return readFileSync(`/proc/net/${name}`, 'latin1')
      } catch {
        return ''
      }
    })
    .join('')
}

/** Whether other machines can reach this port. Only Linux tells; elsewhere this is false. */
export function listensBeyondLoopback(port: number, tables = socketTables()): boolean {
  return tables.split('\n').some((line) => {
    const [, local = '', , state] = line.trim().split(/\s+/)
    const [address = '', digits = ''] = local.split(':')
    return state === LISTENING && Number.parseInt(digits, 16) === port && !LOOPBACK.test(address)
  })
}

export const EXPOSURE_WARNING =
  'The app listens on every network interface, so other machines can reach it. Give its server hostname: "127.0.0.1".'
