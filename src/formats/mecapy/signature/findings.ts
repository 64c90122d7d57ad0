export interface PortFinding {
  check: 'signature_matches' | 'constraints_coherent' | 'types_supported' | 'documentation'
  status: 'warn' | 'fail'
  message: string
}

const MAX_NAMES = 12

export function warning(check: PortFinding['check'], message: string): PortFinding {
  return { check, status: 'warn', message }
}

export function failure(check: PortFinding['check'], message: string): PortFinding {
  return { check, status: 'fail', message }
}

/** Names or choices for a message: `"a", "b", 3`. */
export function listed(names: (string | number | boolean)[]): string {
  const shown = names.slice(0, MAX_NAMES).map((name) => JSON.stringify(name))
  return shown.join(', ') + (names.length > MAX_NAMES ? ` and ${names.length - MAX_NAMES} more` : '')
}
