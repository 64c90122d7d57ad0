import { availableParallelism } from 'node:os'
import type { Resources } from '../model/definition'

const THREAD_COUNTS = ['OMP', 'OPENBLAS', 'MKL', 'NUMEXPR', 'NUMBA', 'RAYON'].map(
  (name) => `${name}_NUM_THREADS`,
)

/** These tell OpenBLAS about the processor; where they are set, it may compute wrongly without them. */
const INHERITED = ['OPENBLAS_CORETYPE', 'OPENBLAS_L2_SIZE', 'TZ']

/** What libraries need to know of this machine, and of the job's share of it. */
export function machineVariables({ cpu }: Resources): Record<string, string> {
  const threads = String(Math.min(Math.ceil(cpu), availableParallelism()))
  return Object.fromEntries([
    ...INHERITED.flatMap((name) => (process.env[name] ? [[name, process.env[name]]] : [])),
    ...THREAD_COUNTS.map((name) => [name, threads]),
  ])
}

/** What the workspace contract promises. `workspace` is its path as the job sees it. */
export function contractVariables({ cpu, memoryMb }: Resources, workspace: string): Record<string, string> {
  return {
    MECAPY_CPU_LIMIT: String(cpu),
    MECAPY_MEM_LIMIT_MB: String(memoryMb),
    MECAPY_SCRATCH: `${workspace}/scratch`,
  }
}
