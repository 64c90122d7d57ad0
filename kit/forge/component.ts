import { useMemo } from 'hono/jsx'
import type { JSX } from 'hono/jsx/jsx-runtime'
import { element } from '../inline'
import { type Component, type Definition, type Props, partClass, readBase, variantClass } from './definition'

/** Draws one element. `outer` holds the props of the whole component, whose variants reach every part. */
type Draw = (props: Props, outer: Props) => JSX.Element

/** Attributes that change what a tag does. A variant of that name only styles it, so the tag needs it too. */
const BEHAVIOUR = new Map([
  ['button', ['disabled']],
  ['details', ['open']],
  ['dialog', ['open']],
  ['fieldset', ['disabled']],
  ['input', ['checked', 'disabled', 'multiple', 'readonly', 'readOnly', 'required']],
  ['option', ['disabled', 'selected']],
  ['select', ['disabled', 'multiple', 'required']],
  ['textarea', ['disabled', 'readonly', 'readOnly', 'required']],
])

function drawerOf(name: string, definition: Definition, part: string): Draw {
  const own = part === 'Root' ? definition : definition.parts?.[part]
  const { tag, attributes } = readBase(own?.base)
  const variants = [...Object.entries(definition.variants ?? {}), ...Object.entries(own?.variants ?? {})]
  const styleOnly = variants.map(([prop]) => prop).filter((prop) => !BEHAVIOUR.get(tag)?.includes(prop))
  const kept = new Set(['class', 'className', ...styleOnly])
  return (props, outer) => {
    const classes = [
      partClass(name, part),
      ...variants.map(([prop, variant]) => variantClass(prop, variant, props[prop] ?? outer[prop])),
      ...(part === 'Root' ? [outer, props] : [props]).flatMap((given) => [given.class, given.className]),
    ]
    const passed = Object.entries(props).filter(([prop, value]) => !kept.has(prop) && value !== undefined)
    return element(tag, {
      class: [...new Set(classes.filter(Boolean))].join(' '),
      ...attributes,
      ...Object.fromEntries(passed),
    })
  }
}

export function componentOf(name: string, definition: Definition): Component {
  const { render } = definition
  if (!render) {
    const draw = drawerOf(name, definition, 'Root')
    return (props = {}) => draw(props, {})
  }
  const drawers = ['Root', ...Object.keys(definition.parts ?? {})].map(
    (part) => [part, drawerOf(name, definition, part)] as const,
  )

  function newInstance(): { props: Props; parts: Record<string, Component> } {
    const parts = drawers.map(([part, draw]) => [part, (props: Props = {}) => draw(props, instance.props)])
    const instance = { props: {}, parts: Object.fromEntries(parts) }
    return instance
  }

  return (props = {}) => {
    // A browser rebuilds the elements of a part that is a new function, and a field would lose its focus.
    const instance = useMemo(newInstance, [])
    instance.props = props
    return render({ props, parts: instance.parts }) as JSX.Element
  }
}
