import { checkedCall, PACKAGE_FOLDER } from './support/bolt'
import { type Call, interleave, millisecondsOf } from './support/load'
import type { Outcome } from './support/table'
import { environmentFor, LAUNCHER, prepareToolcrib, startToolcrib, temporaryHome } from './support/toolcrib'

const ROUNDS = 15
const unit = 'ms'

function runOnFolder(home: string): Call {
  return checkedCall(async (inputs) => {
    const words = Object.entries(inputs).map(([name, value]) => `${name}=${value}`)
    const line = Bun.$`node ${LAUNCHER} run ${PACKAGE_FOLDER} forked ${words} --json`
    return (await line.env(environmentFor(home)).quiet().json()).result.stress
  })
}

export async function command(): Promise<Outcome> {
  using quiet = temporaryHome()
  using served = temporaryHome()
  await using server = await startToolcrib(served.path)
  await prepareToolcrib(server)
  const contenders = {
    node: async (): Promise<void> => void (await Bun.$`node -e 0`),
    alone: runOnFolder(quiet.path),
    beside: runOnFolder(served.path),
  }
  const { node, alone, beside } = await interleave(contenders, ROUNDS, millisecondsOf)
  const target = { relation: '≤', bound: 300 } as const
  return {
    title: '`toolcrib run` on a folder that has not changed',
    rows: [
      { label: 'Node, which starts the command, doing nothing', unit, figures: node },
      { label: 'With no server', unit, figures: alone, target },
      { label: 'With a server on the home', unit, figures: beside, target },
    ],
    notes: [],
  }
}
