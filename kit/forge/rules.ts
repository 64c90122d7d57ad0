import {
  type Definition,
  isBlock,
  isKeyed,
  type PartDefinition,
  partClass,
  type StyleBlock,
} from './definition'

const UNITLESS = new Set([
  ...['flex', 'flexGrow', 'flexShrink', 'fontWeight', 'lineHeight', 'opacity', 'order', 'zIndex'],
  // A browser would drop these if they had a length.
  ...['animationIterationCount', 'aspectRatio', 'columnCount', 'gridColumn', 'gridRow', 'scale'],
  ...['fillOpacity', 'strokeOpacity', 'WebkitLineClamp'],
])

const AT_RULE = /^@(media|supports|container)\b/
/** Quoted text, to be skipped, or something that stands for a class. */
const PLACEHOLDER = /"[^"]*"|'[^']*'|&|@([\w-]+)/g

export function rule(selector: string, declarations: string[]): string {
  return `${selector} {\n${declarations.map((line) => `  ${line};\n`).join('')}}\n`
}

function declarationsOf(block: StyleBlock): string[] {
  return Object.entries(block).flatMap(([key, value]) => {
    if (key === 'base' || (typeof value !== 'string' && typeof value !== 'number')) return []
    const property = key.startsWith('--')
      ? key
      : key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)
    return `${property}: ${value}${typeof value === 'number' && !UNITLESS.has(key) ? 'px' : ''}`
  })
}

function classSelector(name: string): string {
  return `.${name.replace(/[^\w\P{ASCII}-]/gu, '\\$&').replace(/^\d/, '\\3$& ')}`
}

/** All the CSS of a component: the base rules, and then those of its variants. */
export function rulesOf(name: string, definition: Definition): string {
  const selectorOf = (part: string): string => classSelector(partClass(name, part))

  function blockRules(selector: string, block: StyleBlock): string {
    const self = selector.includes(',') ? `:is(${selector})` : selector
    const states = Object.entries(block.states ?? {}).map(
      ([state, styles]) => [state.replace(/^(?![:&[.])/, ':').replace(/^(?!&)/, '&'), styles] as const,
    )
    const nested = [...states, ...Object.entries(block.selectors ?? {})].map(([pattern, styles]) => {
      if (AT_RULE.test(pattern)) return `${pattern} {\n${blockRules(selector, styles)}}\n`
      const filled = pattern.replace(PLACEHOLDER, (found, part?: string) => {
        if (part) return selectorOf(part)
        return found === '&' ? self : found
      })
      return blockRules(filled, styles)
    })
    const declarations = declarationsOf(block)
    return (declarations.length > 0 ? rule(selector, declarations) : '') + nested.join('')
  }

  /** `variant` is a class selector that each element must match too. */
  function rulesWithParts(owner: string, block: StyleBlock, variant = ''): string {
    return [[owner, block] as const, ...blocksIn(block.parts)]
      .map(([part, styles]) => blockRules(selectorOf(part) + variant, styles))
      .join('')
  }

  function variantRules([owner, { variants }]: readonly [string, PartDefinition]): string[] {
    return blocksIn(variants).flatMap(([prop, variant]) =>
      isKeyed(variant)
        ? blocksIn(variant).map(([key, styles]) =>
            rulesWithParts(owner, styles, classSelector(`${prop}-${key}`)),
          )
        : rulesWithParts(owner, variant, classSelector(prop)),
    )
  }

  const owners = [['Root', definition] as const, ...Object.entries(definition.parts ?? {})]
  return rulesWithParts('Root', definition) + owners.flatMap(variantRules).join('')
}

function blocksIn(group: unknown): [string, StyleBlock][] {
  const entries = Object.entries(isBlock(group) ? group : {})
  return entries.filter((entry): entry is [string, StyleBlock] => isBlock(entry[1]))
}
