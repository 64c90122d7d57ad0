import { createInterface } from 'node:readline'
import { Writable } from 'node:stream'
import { EXIT, Failure } from './failure'

/** A line typed with no echo, or all of a pipe without its last line end. */
export async function readHidden(prompt: string): Promise<string> {
  if (!process.stdin.isTTY) {
    const { textOrRefuse } = await import('../model/text')
    return textOrRefuse(await Bun.stdin.bytes(), 'Standard input', { isSecret: true }).replace(/\n$/, '')
  }
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() })
  const reader = createInterface({ input: process.stdin, output: nowhere, terminal: true, historySize: 0 })
  process.stderr.write(prompt)
  try {
    return await new Promise((resolve, reject) => {
      reader.once('line', resolve).once('close', () => resolve(''))
      reader.once('SIGINT', () => reject(new Failure(EXIT.interrupted, 'Interrupted.')))
    })
  } finally {
    reader.close()
    process.stderr.write('\n')
  }
}
