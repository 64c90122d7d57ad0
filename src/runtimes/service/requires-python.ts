const CLAUSE = /^\s*(===|==|!=|~=|<=|>=|<|>)\s*v?(\d+(?:\.\d+)*)(\.\*)?/

const partsOf = (version: string): number[] => version.split('.').map(Number)

function compare(a: number[], b: number[], length = 3): number {
  for (let index = 0; index < length; index++) {
    const gap = (a[index] ?? 0) - (b[index] ?? 0)
    if (gap !== 0) return gap
  }
  return 0
}

/**
 * Whether an interpreter's version meets a `requires-python` (PEP 440). What cannot be read excludes nothing.
 * @example meets('3.12.1', '>=3.12,<3.13') // true
 */
export function meets(version: string, specifier: string): boolean {
  const have = partsOf(version)
  return specifier.split(',').every((clause) => {
    const [, operator, bound, wildcard] = CLAUSE.exec(clause) ?? []
    if (!operator || !bound) return true
    const want = partsOf(bound)
    const order = compare(have, want, wildcard ? want.length : 3)
    if (operator === '~=') return order >= 0 && compare(have, want, want.length - 1) === 0
    if (operator === '!=') return order !== 0
    return operator.includes(order < 0 ? '<' : order > 0 ? '>' : '=')
  })
}
