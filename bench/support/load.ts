/** One request. It rejects when the reply is wrong. */
export type Call = () => Promise<void>

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b)
  const [low, high] = [sorted[(sorted.length - 1) >> 1], sorted[sorted.length >> 1]]
  if (low === undefined || high === undefined) throw new Error('Nothing was measured.')
  return (low + high) / 2
}

export async function millisecondsOf(call: Call): Promise<number> {
  const start = performance.now()
  await call()
  return performance.now() - start
}

/** Each client sends its next call when the last is answered, until the time is up. */
export async function generateLoad(
  call: Call,
  clients: number,
  seconds: number,
): Promise<{ medianMs: number; perSecond: number }> {
  const times: number[] = []
  const start = performance.now()
  async function client(): Promise<void> {
    while (performance.now() - start < seconds * 1000) times.push(await millisecondsOf(call))
  }
  await Promise.all(Array.from({ length: clients }, client))
  return { medianMs: median(times), perSecond: (times.length * 1000) / (performance.now() - start) }
}

/**
 * Each contender's figure from every round, after one round to warm up.
 * They take turns in a rotating order, so a busy moment of the machine falls on all alike.
 */
export async function interleave<Name extends string>(
  contenders: Record<Name, Call>,
  rounds: number,
  measure: (call: Call) => Promise<number>,
): Promise<Record<Name, number[]>> {
  const entries = Object.entries<Call>(contenders).map(([name, call]) => ({
    name,
    call,
    figures: [] as number[],
  }))
  for (const { call } of entries) await measure(call)
  for (let round = 0; round < rounds; round++) {
    const first = round % entries.length
    for (const { call, figures } of [...entries.slice(first), ...entries.slice(0, first)])
      figures.push(await measure(call))
  }
  return Object.fromEntries(entries.map(({ name, figures }) => [name, figures])) as Record<Name, number[]>
}
