import type { JSX } from 'hono/jsx/jsx-runtime'

// biome-ignore lint/suspicious/noExplicitAny: a render function reads props of its own choosing
export type Props = Record<string, any>

export type Component = (props: Props) => JSX.Element

/** CSS properties in camelCase, beside the keys named here. */
export interface StyleBlock {
  /** By pseudo-class, as `hover` or `:hover`. */
  states?: Record<string, StyleBlock>
  /** By selector, in which `&` is this element and `@Part` is a part. */
  selectors?: Record<string, StyleBlock>
  [property: string]: unknown
}

export interface PartDefinition extends StyleBlock {
  /** The tag, with any default attributes: `input[type=radio]`. */
  base?: string
  /** By prop: styles for when it is true, or styles for each of its values. */
  variants?: Record<string, StyleBlock>
}

export interface Definition<Part extends string = string> extends PartDefinition {
  parts?: Record<Part, PartDefinition>
  render?(given: { props: Props; parts: Record<Part | 'Root', Component> }): JSX.Element | null
}

export function isBlock(value: unknown): value is StyleBlock {
  return typeof value === 'object' && value !== null
}

export function isKeyed(variant: StyleBlock): boolean {
  const entries = Object.entries(variant)
  return (
    entries.length > 0 &&
    entries.every(([key, value]) => isBlock(value) && !['parts', 'states', 'selectors'].includes(key))
  )
}

/** The class that a prop's value gives, if any. */
export function variantClass(prop: string, variant: StyleBlock, value: unknown): string | null {
  if (!isKeyed(variant)) return value ? prop : null
  return Object.hasOwn(variant, String(value)) ? `${prop}-${value}` : null
}

export const partClass = (name: string, part: string): string => (part === 'Root' ? name : `${name}_${part}`)

const ATTRIBUTE = /\[\s*([^\s=\]]+)\s*(?:=\s*(?:"([^"]*)"|'([^']*)'|([^\]]*)))?\s*\]/g

export function readBase(base = 'div'): { tag: string; attributes: Props } {
  const attributes = [...base.matchAll(ATTRIBUTE)].map(([, name, double, single, bare]) => [
    name,
    double ?? single ?? bare ?? true,
  ])
  return { tag: base.split('[')[0]?.trim() || 'div', attributes: Object.fromEntries(attributes) }
}
