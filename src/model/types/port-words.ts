import type { Port } from './port-type'

/** A port's label and description, for a reader who sees no form. A label may hold the only mention of a unit. */
export function portWords({ name, label, description }: Port): string {
  const plain = (text: string): string => text.toLowerCase().replaceAll('_', ' ')
  const isSaid = !label || plain(label) === plain(name) || description?.startsWith(label)
  return [isSaid ? '' : label, description].filter(Boolean).join(': ')
}
