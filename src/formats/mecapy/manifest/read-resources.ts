import type { Resources } from '../../../model/definition'
import { describeLimit, type Limits } from '../../../model/limits'
import type { Field } from './field'

const TIERS = {
  nano: { cpu: 1, memoryMb: 512, timeoutSeconds: 60 },
  micro: { cpu: 1, memoryMb: 1024, timeoutSeconds: 120 },
  small: { cpu: 2, memoryMb: 2048, timeoutSeconds: 300 },
  medium: { cpu: 2, memoryMb: 4096, timeoutSeconds: 600 },
  large: { cpu: 4, memoryMb: 8192, timeoutSeconds: 1800 },
} satisfies Record<string, Resources>

type Tier = keyof typeof TIERS

const AMOUNTS = [
  { name: 'cpu', key: 'cpu', limit: 'jobCpu', wanted: 'a number of cores above 0' },
  { name: 'memoryMb', key: 'memory_mb', limit: 'jobMemoryMb', wanted: 'a number of MiB above 0' },
  { name: 'timeoutSeconds', key: 'timeout', limit: 'jobSeconds', wanted: 'a number of seconds above 0' },
] as const

/** What one `resources` block states. */
export type ResourceBlock = Partial<Resources> & { tier?: Tier }

export function readResourceBlock(resources: Field, limits: Limits): ResourceBlock {
  const field = resources.under('resources_valid')
  field.expectKeys(['tier', ...AMOUNTS.map(({ key }) => key)])
  const tier = field.get('tier').choice(Object.keys(TIERS) as Tier[])
  const block: ResourceBlock = { tier }
  for (const { name, key, limit, wanted } of AMOUNTS) {
    const amount = field.get(key)
    const stated = amount.number(wanted, (value) => value > 0)
    block[name] = stated
    if (stated !== undefined && stated > limits[limit]) {
      amount.fail(`${amount.path} is ${stated}, above ${describeLimit(limits, limit)}.`)
    } else if (tier && name !== 'timeoutSeconds' && TIERS[tier][name] > limits[limit]) {
      const message = `The tier ${tier} has ${key} ${TIERS[tier][name]}, above ${describeLimit(limits, limit)}.`
      field.get('tier').fail(message)
    }
  }
  if (tier && (field.get('cpu').given || field.get('memory_mb').given)) {
    field.fail(`${field.path} has both a tier and its own cpu or memory_mb. Keep one kind.`)
  }
  return block
}

/** A function's resources: its own block over the package's, over the default tier. */
export function readFunctionResources(resources: Field, inherited: ResourceBlock, limits: Limits): Resources {
  const own = readResourceBlock(resources, limits)
  if (inherited.tier && !own.tier && resources.get('cpu').given !== resources.get('memory_mb').given) {
    resources
      .under('resources_valid')
      .fail(`${resources.path} must give both cpu and memory_mb, or a tier, because the package uses a tier.`)
  }
  const tier = TIERS[own.tier ?? inherited.tier ?? 'small']
  const size = own.tier ? tier : inherited
  // What the author did not state gives way to a server's lower limit.
  return {
    cpu: Math.min(own.cpu ?? size.cpu ?? tier.cpu, limits.jobCpu),
    memoryMb: Math.min(own.memoryMb ?? size.memoryMb ?? tier.memoryMb, limits.jobMemoryMb),
    timeoutSeconds: Math.min(
      own.timeoutSeconds ?? inherited.timeoutSeconds ?? tier.timeoutSeconds,
      limits.jobSeconds,
    ),
  }
}
