import { componentOf } from './component'
import { type Component, type Definition, readBase } from './definition'
import { rulesOf } from './rules'
import { register, Styles } from './sheet'

export interface Define {
  <Part extends string = never>(definition: Definition<Part>): Component
  <Part extends string = never>(name: string, definition: Definition<Part>): Component
  Styles: typeof Styles
}

const names = new Set<string>()

/** `Div`, `Div2`, `Anchor`. */
function freeName(prefix: string, { base }: Definition): string {
  const { tag } = readBase(base)
  const stem = prefix + (tag === 'a' ? 'Anchor' : tag.charAt(0).toUpperCase() + tag.slice(1))
  let name = stem
  for (let count = 2; names.has(name); count++) name = `${stem}${count}`
  return name
}

/** Gives a `define` that puts `prefix` before each name. */
export function createScope(prefix: string): { define: Define } {
  function define(first: string | Definition, second: Definition = {}): Component {
    const definition = typeof first === 'string' ? second : first
    const name = typeof first === 'string' ? prefix + first : freeName(prefix, definition)
    if (names.has(name)) throw new Error(`"${name}" is already defined. Give each component its own name.`)
    names.add(name)
    register(rulesOf(name, definition))
    return componentOf(name, definition)
  }
  return { define: Object.assign(define, { Styles }) }
}

/**
 * Registers a component's CSS, and gives the component. Its name is its class.
 * @example
 * const Button = define('Button', { base: 'button', padding: 8, variants: { wide: { width: '100%' } } })
 */
export const define: Define = createScope('').define
